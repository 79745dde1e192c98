-- One row per analysis of a pool site that has a month which no building like it could read.
-- No one reviews the pool, and one placeholder or slipped unit there would reach every participant's correction.
{% set most_times_larger, month_days = 20, 30 %}

with months as (
    select
        periods.analysis_key,
        periods.is_baseline,
        min(periods.start_date) as first_date,
        max(periods.start_date + periods.days - 1) as last_date,
        sum(periods.observed) / greatest(sum(periods.days), {{ month_days }}) as rate
    from {{ ref('ct_predictions') }} as periods
    inner join {{ ref('ct_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
    where analyses.role = 'comparison' and periods.mask is null
    group by periods.analysis_key, periods.is_baseline, last_day(periods.start_date)
),

baselines as (
    select
        analysis_key,
        max(abs(rate)) as largest,
        min(rate) as least
    from months
    where is_baseline
    group by analysis_key
)

select
    months.analysis_key,
    {{ caltrack_duck.fault('implausible_use', 'none', 'excluded') }},
    'Use in some month is over {{ most_times_larger }} times the baseline''s largest, or far below zero.' as message,
    min(months.first_date) as first_date,
    max(months.last_date) as last_date
from months
inner join baselines on months.analysis_key = baselines.analysis_key
where
    baselines.largest > 0
    and (
        months.rate > {{ most_times_larger }} * baselines.largest
        -- As when a dial restarts. New panels export less than this.
        or months.rate < baselines.least - 3 * baselines.largest
    )
group by months.analysis_key

-- One row per analysis and window per rule that filled or masked its days or bills.
{% set cumulative_trend = 0.95 %}

with counts as (
    select
        counts.*,
        windows.grain,
        windows.reporting_days
    from {{ ref('ct_period_counts') }} as counts
    inner join {{ ref('ct_windows') }} as windows on counts.analysis_key = windows.analysis_key
    where windows.grain in ('day', 'bill')
),

daily_rates as not materialized (
    select
        analysis_key,
        start_date,
        days,
        usage,
        usage / days as usage_per_day
    from {{ ref('ct_periods') }}
    where usage is not null
),

-- CalTRACK 2.3.6. The margin keeps rounding noise on a constant load from counting.
fences as (
    select
        analysis_key,
        quantile_cont(usage_per_day, [0.25, 0.5, 0.75]) as quartiles,
        quartiles[2] + {{ var('outlier_iqr_multiple') }} * (quartiles[3] - quartiles[1]) as fence,
        fence + 1e-9 * abs(fence) as safe_fence,
        count(*) as periods,
        max(start_date) - min(start_date) as days,
        corr(usage, start_date - date '1970-01-01') as trend
    from daily_rates
    group by analysis_key
),

outliers as (
    select
        fences.analysis_key,
        fences.fence,
        any_value(analyses.unit) as unit,
        count(*) as periods,
        max(daily_rates.usage_per_day) as highest,
        min(daily_rates.start_date) as first_date,
        max(daily_rates.start_date + daily_rates.days - 1) as last_date
    from daily_rates
    inner join fences on daily_rates.analysis_key = fences.analysis_key
    inner join {{ ref('ct_analyses') }} as analyses on fences.analysis_key = analyses.analysis_key
    where daily_rates.usage_per_day > fences.safe_fence
    group by fences.analysis_key, fences.fence
)

{% for tally, code, baseline_clause, reporting_clause, problem in [
    ('no_usage', 'days_without_usage', '2.2.1.2', '3.5.2.1', 'for want of usage'),
    ('no_temperature', 'days_without_temperature', '2.2.1.2', '3.5.1.1', 'for want of temperatures'),
    ('non_routine', 'non_routine', '4.3.2.6', '4.3.2.6', 'because of a non-routine event'),
] %}
    select
        analysis_key,
        '{{ code }}' as code,
        if(is_baseline, '{{ baseline_clause }}', '{{ reporting_clause }}') as clause,
        'info' as severity,
        format('Masked {} of the {} {{ problem }}.', {{ caltrack_duck.counted(tally ~ '.n', 'day') }}, window_name)
            as message,
        {{ caltrack_duck.evidence(tally) }}
    from counts
    where {{ tally }}.n > 0
    union all by name
{% endfor %}
select
    analysis_key,
    {{ caltrack_duck.rule('usage_filled', '2.2.2.1', 'info') }},
    format(
        'Scaled {} of the {} from the mean of the part that was read.',
        case
            when grain = 'bill' then {{ caltrack_duck.counted('filled.n', 'month') }}
            else {{ caltrack_duck.counted('filled.n', 'day') }}
        end,
        window_name
    ) as message,
    if(grain = 'bill', {{ var('min_bill_coverage') }}, {{ var('min_daily_coverage') }}) as limit_value,
    {{ caltrack_duck.evidence('filled') }}
from counts
where filled.n > 0
union all by name
select
    analysis_key,
    'temperature_filled' as code,
    if(is_baseline, '2.2.2.3', '3.5.1.3') as clause,
    'info' as severity,
    format(
        'For {} of the {}, the temperature is the mean of the part that was observed.',
        {{ caltrack_duck.counted('partial_weather.n', 'period') }},
        window_name
    ) as message,
    {{ caltrack_duck.evidence('partial_weather') }}
from counts
where partial_weather.n > 0
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('short_reporting_period', '4.1.2', 'info') }},
    format('The data covers {} of the {} reporting days asked for. Nothing is scaled up.', listed_days, reporting_days)
        as message,
    listed_days as "value",
    reporting_days as limit_value
from counts
-- Whole bills rarely add up to the exact number.
where not is_baseline and listed_days < reporting_days - if(grain = 'bill', {{ var('max_monthly_bill_days') }}, 0)
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('outliers', '2.3.6', 'info') }},
    format(
        'Kept {} with extreme usage: up to {:,.1f} {} a day, where the standard flags over {:,.1f}.',
        {{ caltrack_duck.counted('periods', 'period') }},
        highest,
        unit,
        fence
    ) as message,
    highest as "value",
    fence as limit_value,
    first_date,
    last_date
from outliers
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('looks_cumulative', '2.1.1.1', 'warning') }},
    'Usage climbs steadily, as a meter''s dial does. If these are dial readings, load their differences.' as message,
    trend as "value",
    {{ cumulative_trend }} as limit_value
from fences
-- Over more than a year, so that no season can be the cause.
where isfinite(trend) and trend > {{ cumulative_trend }} and periods >= 6 and days > 365

-- One row per reported, fitted analysis per adjusted event per window: how much of it fell in the periods that count.
with shares as (
    select
        periods.analysis_key,
        periods.is_baseline,
        rates.event_key,
        rates.kind,
        rates.treatment,
        rates.start_date as first_date,
        rates.end_date - 1 as last_date,
        rates.per_day,
        rates.error_per_day,
        rates.reference_days,
        periods.observed - periods.adjustment as routine_use,
        {{ caltrack_duck.shared_days(
            'periods.start_date', 'periods.start_date + periods.days', 'rates.side_start', 'rates.side_end'
        ) }} * if(analyses.grain = 'hour', periods.periods / adjusted.hours, 1) as event_days
    from {{ ref('ct_predictions') }} as periods
    inner join {{ ref('ct_reported_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
    inner join {{ ref('ct_period_adjustments') }} as adjusted
        on periods.analysis_key = adjusted.analysis_key and periods.start_date = adjusted.start_date
    inner join {{ ref('ct_non_routine_rates') }} as rates
        on analyses.meter_key = rates.meter_key and periods.is_baseline = rates.is_baseline
    where periods.mask is null and rates.per_day is not null
)

select
    * exclude (routine_use, event_days),
    sum(event_days) as days,
    sum(event_days * per_day) as adjustment,
    sum(routine_use) as routine_use
from shares
where event_days > 0
group by all

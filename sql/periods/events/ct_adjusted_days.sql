-- One row per meter per day that events adjust: the extra use, spread evenly over each event's days, and the
-- half-width that estimates add to the day's savings. Half-widths add in full, so any span's is the sum of its days'.
with rates as (
    select * from {{ ref('ct_non_routine_rates') }}
    where per_day is not null
),

-- An error in the baseline moves the whole model, by the event's share of the baseline.
in_baseline as (
    select
        *,
        {{ caltrack_duck.shared_days(
            'side_start', 'side_end', 'project_start - ' ~ var('baseline_days'), 'project_start'
        ) }} / {{ var('baseline_days') }} as baseline_share
    from rates
    where is_baseline
),

spans as (
    select meter_key, zone_key, side_start, side_end, per_day, 0 as error_per_day
    from in_baseline
    union all
    select meter_key, zone_key, project_start, data_end, 0 as per_day, baseline_share * error_per_day as model_error
    from in_baseline
    where baseline_share * error_per_day > 0
    union all
    select
        rates.meter_key,
        rates.zone_key,
        rates.side_start,
        rates.side_end,
        rates.per_day,
        -- Where one estimate serves both sides, the model's part of its error cancels instead of adding.
        rates.error_per_day
        * if(rates.is_measured_in_baseline = in_baseline.is_measured_in_baseline, 1 - 2 * in_baseline.baseline_share, 1)
            as own_error
    from rates
    inner join in_baseline on rates.event_key = in_baseline.event_key
    where not rates.is_baseline
),

days as (
    select
        *,
        side_start + cast(unnest(range(side_end - side_start)) as integer) as local_date
    from spans
)

select
    days.meter_key,
    days.local_date,
    zone_days.day_seconds / 3600 as hours,
    sum(days.per_day) as adjustment,
    sum(days.error_per_day) as adjustment_error
from days
inner join {{ ref('ct_zone_days') }} as zone_days
    on {{ caltrack_duck.zone_date_key('days.zone_key', 'days.local_date') }} = zone_days.zone_day_key
group by all

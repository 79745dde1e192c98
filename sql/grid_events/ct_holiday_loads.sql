-- One row per participant per likely holiday that a baseline or an event takes for a workday: its use on that day,
-- and on the workdays around it.
with near as materialized (
    select
        holidays.*,
        events.event_id,
        holidays.local_date - date '1970-01-01' - events.first_day as day_offset
    from {{ ref('ct_likely_holidays') }} as holidays
    inner join {{ ref('ct_zone_events') }} as events on holidays.zone_key = events.zone_key
    where
        abs(day_offset) <= {{ var('event_lookback_days') }}
        and not {{ caltrack_duck.is_weekend('holidays.local_date') }}
        and not {{ caltrack_duck.is_weekend("date '1970-01-01' + events.first_day") }}
),

holidays as (
    select distinct
        sites.program,
        sites.meter_key,
        near.entry,
        near.local_date
    from near
    inner join {{ ref('ct_event_sites') }} as sites on near.zone_key = sites.zone_key and near.event_id = sites.event_id
    inner join {{ ref('ct_event_results') }} as fits
        on sites.meter_key = fits.meter_key and sites.occasion = fits.occasion
    where near.day_offset = 0 or list_contains(flatten(fits.day_offsets), near.day_offset)
)

select
    holidays.*,
    any_value(days.usage) filter (days.local_date = holidays.local_date) as usage,
    median(days.usage) filter (days.local_date != holidays.local_date) as usual_usage
from holidays
inner join {{ ref('ct_meter_days') }} as days
    on holidays.meter_key = days.meter_key and abs(days.local_date - holidays.local_date) <= 7
where not {{ caltrack_duck.is_weekend('days.local_date') }}
group by all

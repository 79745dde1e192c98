-- One row per participant per likely holiday that a baseline or an event takes for a workday: its use on that day,
-- and on the workdays around it.
with holidays as (
    select distinct
        sites.program,
        sites.meter_key,
        holidays.entry,
        holidays.local_date
    from {{ ref('ct_event_sites') }} as sites
    inner join {{ ref('ct_event_fits') }} as fits on sites.meter_key = fits.meter_key and sites.occasion = fits.occasion
    inner join {{ ref('ct_likely_holidays') }} as holidays
        on
            sites.zone_key = holidays.zone_key
            and abs(holidays.local_date - sites.local_date) <= {{ var('event_lookback_days') }}
    where
        not {{ caltrack_duck.is_weekend('holidays.local_date') }}
        and not {{ caltrack_duck.is_weekend('sites.local_date') }}
        and (
            holidays.local_date = sites.local_date
            or list_contains(flatten(fits.day_offsets), holidays.local_date - sites.local_date)
        )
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

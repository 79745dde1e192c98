-- One row per participant per event of its program, whether or not it can be measured.
select
    sites.site_id,
    sites.zone_key,
    meters.meter_key,
    events.program,
    events.event_id,
    events.start_utc,
    events.end_utc,
    events.start_clock,
    events.end_clock,
    date '1970-01-01' + events.first_day as local_date,
    {{ caltrack_duck.event_occasion('events.event_id') }} as occasion,
    case
        when events.is_overlap then 'overlapping_event'
        when excluded.is_own then excluded.code
        when measured.meter_key is null then 'no_hourly_electricity'
        when exists (
            select 1 from {{ ref('ct_non_routine_days') }} as masked
            where
                masked.meter_key = meters.meter_key
                and masked.local_date - date '1970-01-01' between events.first_day and events.last_day
        ) then 'non_routine'
    end as reason
from {{ ref('ct_site_programs') }} as sites
inner join {{ ref('ct_zone_events') }} as events on sites.zone_key = events.zone_key and sites.program = events.program
left join {{ ref('ct_meters') }} as meters on sites.site_id = meters.site_id and meters.fuel = 'electricity'
left join {{ ref('ct_event_meters') }} as measured on meters.meter_key = measured.meter_key
left join {{ ref('ct_excluded_meters') }} as excluded on meters.meter_key = excluded.meter_key

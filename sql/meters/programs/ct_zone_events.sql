-- One row per usable event per time zone. A time without an offset is on each site's own clock.
-- An event `is_overlap` if it starts before an earlier one of its program has ended.
with instants as (
    select
        events.event_id,
        events.program,
        zone_days.zone_key,
        edges.is_end,
        if(edges.is_end, events.end_stamp, events.start_stamp) as stamp,
        {{ caltrack_duck.to_utc('stamp', 'events.start_is_wall_clock', 'false') }} as utc,
        {{ caltrack_duck.to_local('utc') }} as clock,
        -- The end is exclusive, so an event that ends at midnight does not touch the next day.
        cast({{ caltrack_duck.to_local('utc - if(edges.is_end, 1, 0)') }} // 86400 as integer) as day_number
    from {{ ref('ct_grid_events') }} as events
    cross join (values (false), (true)) as edges (is_end)
    cross join {{ ref('ct_zones') }} as zones
    inner join {{ ref('ct_zone_days') }} as zone_days
        on
            {{ caltrack_duck.zone_day_key('zones.zone_key', 'if(edges.is_end, events.end_stamp, events.start_stamp)') }}
            = zone_days.zone_day_key
    where events.problem is null
),

events as (
    select
        zone_key,
        program,
        event_id,
        min(utc) filter (not is_end) as start_utc,
        min(utc) filter (is_end) as end_utc,
        min(clock) filter (not is_end) as start_clock,
        min(clock) filter (is_end) as end_clock,
        min(day_number) filter (not is_end) as first_day,
        min(day_number) filter (is_end) as last_day
    from instants
    group by zone_key, program, event_id
    -- One that lies wholly in the hour skipped in spring never happened on this clock.
    having end_utc > start_utc
)

select
    *,
    coalesce(start_utc < max(end_utc) over earlier, false) as is_overlap
from events
window earlier as (
    partition by zone_key, program order by start_utc asc, end_utc desc, event_id asc
    rows between unbounded preceding and 1 preceding
)

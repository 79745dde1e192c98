-- One row per usable event: when it began and ended at its participants, and how many they are.
with sites as (
    select
        event_id,
        count(*) as participants,
        min(local_date) as local_date,
        min(start_utc) as start_utc,
        max(end_utc) as end_utc,
        max(end_utc - start_utc) / 3600 as hours,
        min(start_clock) as start_clock,
        arg_min(end_clock, (start_clock, time_zone)) as end_clock,
        if(min(start_clock) = max(start_clock), null, arg_min(time_zone, (start_clock, time_zone))) as time_zone
    from {{ ref('ct_event_sites') }}
    left join {{ ref('ct_zones') }} using (zone_key)
    group by event_id
)

select
    events.event_id,
    events.program,
    list_aggregate(
        list_transform(list_zip(events.label_names, events.labels), lambda pair: pair[1] || ' ' || pair[2]),
        'string_agg',
        ', '
    ) as labels,
    coalesce(sites.participants, 0) as participants,
    sites.* exclude (event_id, participants)
from {{ ref('ct_grid_events') }} as events
left join sites on events.event_id = sites.event_id
where events.problem is null

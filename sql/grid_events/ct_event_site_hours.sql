-- One row per participant per event per baseline with a result per hour of the event or of its rebound.
{{ config(materialized='view') }}

with baselines as (
    select
        meter_key,
        occasion,
        durations,
        observed_hours,
        unnest(baseline_hours) as counterfactuals,
        unnest(counterfactuals) as total,
        generate_subscripts(counterfactuals, 1) as place
    from {{ ref('ct_event_results') }}
    where observed is not null
),

slots as (
    select
        zone_key,
        event_id,
        "role" = 'rebound' as is_rebound,
        hour_start + first_second as start_utc,
        hour_start + end_second as end_utc,
        row_number() over (partition by zone_key, event_id order by hour_number) as slot
    from {{ ref('ct_event_slots') }}
    where "role" in ('event', 'rebound')
),

hours as (
    select
        sites.site_id,
        sites.zone_key,
        sites.event_id,
        baselines.place,
        unnest(baselines.durations) as hours,
        unnest(baselines.observed_hours) as observed,
        unnest(baselines.counterfactuals) as counterfactual,
        generate_subscripts(baselines.durations, 1) as slot
    from baselines
    inner join {{ ref('ct_event_sites') }} as sites
        on baselines.meter_key = sites.meter_key and baselines.occasion = sites.occasion
    where baselines.total is not null
)

select
    hours.* exclude (slot),
    slots.is_rebound,
    slots.start_utc,
    slots.end_utc
from hours
inner join slots on hours.zone_key = slots.zone_key and hours.event_id = slots.event_id and hours.slot = slots.slot

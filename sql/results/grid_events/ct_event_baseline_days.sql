-- One row per participant, event, baseline with a result, and day that it used.
{{ config(alias='event_baseline_days', materialized='view', enabled=caltrack_duck.has_grid_events()) }}

with used as (
    select
        sites.site_id,
        sites.event_id,
        sites.local_date,
        unnest(fits.day_offsets) as offsets,
        generate_subscripts(fits.day_offsets, 1) as place
    from {{ ref('ct_event_results') }} as fits
    inner join {{ ref('ct_event_sites') }} as sites
        on fits.meter_key = sites.meter_key and fits.occasion = sites.occasion
)

select
    used.site_id,
    used.event_id,
    baselines.baseline,
    used.local_date + cast(unnest(used.offsets) as integer) as local_date
from used
inner join {{ ref('ct_event_baselines') }} as baselines on used.place = baselines.place

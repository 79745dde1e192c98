-- One row per site, fuel and flexible method that has a model: the choices that were made for it.
{{ config(alias='flexible_models', materialized='view', enabled=caltrack_duck.has_flexible()) }}

select
    stored.site_id,
    stored.fuel,
    stored.method,
    stored.unit,
    models.penalty,
    cast(len(models.damped_days) as integer) as damped_days,
    models.held_out_rmse,
    stored.has_floor,
    stored.sun_source,
    stored.latitude,
    stored.longitude,
    sites.time_zone,
    levels.level_savings,
    levels.level_share
from {{ ref('ct_flexible_stored_models') }} as stored
inner join {{ ref('ct_flexible__models') }} as models on stored.analysis_key = models.analysis_key
inner join {{ ref('ct_sites') }} as sites on stored.site_id = sites.site_id
left join {{ ref('ct_flexible_levels') }} as levels on stored.analysis_key = levels.analysis_key
order by stored.site_id, stored.fuel, stored.method

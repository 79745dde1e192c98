-- One row per site that has a stated meter, and name.
{{ config(alias='site_all_fuel_savings', materialized='view') }}

select site_id, "name", days, "value", uncertainty, unit, displaced_per_kwh_added, left_out
from {{ ref('ct_all_fuel_totals') }}
where "scope" = 'site'
order by site_id, "name" != 'energy', "name"

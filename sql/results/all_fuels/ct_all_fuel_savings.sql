-- One row per name: energy, and each of the rates.
{{ config(alias='all_fuel_savings', materialized='view') }}

select "name", sites, "value", uncertainty, unit, displaced_per_kwh_added, left_out_sites
from {{ ref('ct_all_fuel_totals') }}
where "scope" = 'portfolio'
order by "name" != 'energy', "name"

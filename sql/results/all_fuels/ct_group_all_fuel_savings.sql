-- One row per group and name.
{{ config(alias='group_all_fuel_savings', materialized='view') }}

select group_column, group_value, "name", sites, "value", uncertainty, unit, displaced_per_kwh_added, left_out_sites
from {{ ref('ct_all_fuel_totals') }}
where "scope" = 'group'
order by group_column, group_value, "name" != 'energy', "name"

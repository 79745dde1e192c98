-- One row per site, name of the rates and fuel, and per program that called the site.
{{ config(alias='stated_site_value', materialized='view', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, "month", group_column, group_value, sites)
from {{ ref('ct_stated_values') }}
where "scope" = 'site' and span = 'total'
order by site_id, "name", fuel, program nulls first

-- One row per name of the rates and fuel, and per program of grid events.
{{ config(alias='stated_value', materialized='view', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, "month", site_id, group_column, group_value)
from {{ ref('ct_stated_values') }}
where "scope" = 'portfolio' and span = 'total'
order by "name", fuel, program nulls first

-- One row per group, name of the rates and fuel.
{{ config(alias='stated_group_value', materialized='view', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, "month", site_id, program)
from {{ ref('ct_stated_values') }}
where "scope" = 'group' and span = 'total'
order by group_column, group_value, "name", fuel

-- One row per group, fuel, method and name of the rates.
{{ config(alias='group_value', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, site_id, "month")
from {{ ref('ct_method_values') }}
where "scope" = 'group' and span = 'total'
order by group_column, group_value, fuel, method, "name"

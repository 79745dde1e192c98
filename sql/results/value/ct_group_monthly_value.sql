-- One row per group, fuel, method, name of the rates and calendar month.
{{ config(alias='group_monthly_value', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, site_id, empirical_uncertainty)
from {{ ref('ct_method_values') }}
where "scope" = 'group' and span = 'month'
order by group_column, group_value, fuel, method, "name", "month"

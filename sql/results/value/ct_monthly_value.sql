-- One row per fuel, method, name of the rates and calendar month.
{{ config(alias='monthly_value', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, site_id, group_column, group_value, empirical_uncertainty)
from {{ ref('ct_method_values') }}
where "scope" = 'portfolio' and span = 'month'
order by fuel, method, "name", "month"

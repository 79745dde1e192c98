-- One row per fuel, method and name of the rates.
{{ config(alias='portfolio_value', enabled=caltrack_duck.has_rates()) }}

select * exclude ("scope", span, site_id, group_column, group_value, "month")
from {{ ref('ct_method_values') }}
where "scope" = 'portfolio' and span = 'total'
order by fuel, method, "name"

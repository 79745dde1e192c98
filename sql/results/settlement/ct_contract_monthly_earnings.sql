-- One row per meter of a contract per month that it earns in, and per program whose events are paid.
{{ config(alias='contract_monthly_earnings', materialized='view', enabled=caltrack_duck.has_contracts()) }}

select contract_id, site_id, fuel, program, "month", savings, unit, amount, is_held
from {{ ref('ct_contract_months') }}
where days > 0
order by contract_id, site_id, fuel, program nulls first, "month"

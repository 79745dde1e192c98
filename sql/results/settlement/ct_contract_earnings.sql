-- One row per contract and fuel.
{{ config(alias='contract_earnings', materialized='view', enabled=caltrack_duck.has_contracts()) }}

select contract_id, fuel, sites, savings, uncertainty, unit, discount, over_cap, earned, held, currency, problem
from {{ ref('ct_contract_totals') }}
order by contract_id, fuel

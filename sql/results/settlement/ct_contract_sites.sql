-- One row per site per contract that it names per fuel.
{{ config(alias='contract_sites', materialized='view', enabled=caltrack_duck.has_contracts()) }}

select * from {{ ref('ct_contract_outcomes') }}
order by contract_id, site_id, fuel

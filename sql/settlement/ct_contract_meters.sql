-- One row per site per contract that it names per meter, with the terms that hold for it. A site with no usage has one.
-- `reason` says why the contract does not cover it. The day that a project ends is the first of its term.
with sites as (
    select site_id, unnest(given_values) as contract_id, is_conflict from {{ ref('ct_site_values') }}
    where purpose = 'contract'
)

select
    sites.contract_id,
    sites.site_id,
    meters.fuel,
    meters.unit,
    contracts.rate_name,
    contracts.price_per_kwh,
    meters.project_end + contracts.term_days - 1 as term_end,
    listed.meter_key is not null as is_held,
    case
        when sites.is_conflict then 'several_contracts'
        when sites.contract_id not in (select known.contract_id from {{ ref('ct_contracts') }} as known)
            then 'unknown_contract'
        when meters.fuel is null then 'no_usage'
        when contracts.fuel is null then 'fuel_not_in_contract'
    end as reason
from sites
left join {{ ref('ct_meters') }} as meters on sites.site_id = meters.site_id
left join {{ ref('ct_contracts') }} as contracts
    on sites.contract_id = contracts.contract_id and meters.fuel = contracts.fuel
left join ({{ caltrack_duck.listed_meters() }}) as listed on meters.meter_key = listed.meter_key

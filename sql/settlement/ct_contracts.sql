-- One row per contract and fuel: its terms, with the price as so much per kWh. `problem` says why it cannot be paid.
with given as (
    select distinct
        contracts.* replace (coalesce(fuels.fuel, contracts.fuel, '') as fuel),
        fuels.result_unit,
        {{ caltrack_duck.rate_unit_parts('contracts.unit') }} as parts
    from {{ ref('ct_stg_contracts') }} as contracts
    left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('contracts.fuel') }} = fuels.spelling
    where contracts.contract_id is not null
),

rate_names as (
    {% if caltrack_duck.has_rates() %}
        select * from {{ ref('ct_rate_names') }}
    {% else %}
        {{ caltrack_duck.no_rows([('name fuel unit', 'varchar')]) }}
    {% endif %}
)

select
    given.contract_id,
    given.fuel,
    given.result_unit as unit,
    given.given_price / units.kwh as price_per_kwh,
    given.rate_name,
    upper(coalesce(rate_names.unit, nullif(given.parts['counted'], ''))) as currency,
    try_cast(given.given_term_days as integer) as term_days,
    {{ caltrack_duck.cents('given.given_cap') }} as cap,
    coalesce(given.given_uncertainty_discount, 0) as uncertainty_discount,
    bool_and(given.clawback) over of_contract as clawback,
    case
        when given.result_unit is null then 'a fuel that is not known'
        when count(*) over (partition by given.contract_id, given.fuel) > 1 then 'several rows that differ'
        when given.unreadable != ''
            then 'an impossible ' || given.unreadable || ': each is a number from 0, and a discount is at most 1'
        when (given.given_price is null) = (given.rate_name is null) then 'both or neither of price and rate_name'
        when given.rate_name is not null and rate_names.unit is null
            then format('the rate_name "{}", which no usable row of rates has for this fuel', given.rate_name)
        when given.rate_name is null and units.kwh is null
            then 'a unit that is not money per unit of energy, such as USD/kWh or USD/therm'
        when
            min(currency) over of_contract != max(currency) over of_contract
            or currency != upper(nullif(given.parts['counted'], ''))
            then 'more than one currency'
    end as problem
from given
left join {{ ref('ct_units') }} as units
    on {{ caltrack_duck.spelling("given.parts['used']") }} = units.spelling and not units.is_volume
left join rate_names on given.rate_name = rate_names.name and given.fuel = rate_names.fuel
window of_contract as (partition by given.contract_id)
qualify row_number() over (partition by given.contract_id, given.fuel order by given) = 1

-- One row per contract that cannot be paid, and per site per reason that savings of its go unpaid.
select
    {{ caltrack_duck.rule('unusable_contract', 'none', 'warning') }},
    format('What the contract "{}" has earned for "{}" is not known, as it has {}.', contract_id, fuel, problem)
        as message
from {{ ref('ct_contract_totals') }}
where problem is not null
union all by name
select distinct
    site_id,
    {{ caltrack_duck.rule('unpaid_savings', 'none', 'warning') }},
    case reason
        when 'several_contracts' then 'It names more than one contract, so none pays it.'
        when 'unknown_contract' then format('It names the contract "{}", which is not in contracts.', contract_id)
        else format('The contract "{}" has no row for {}, so that fuel is not paid.', contract_id, fuel)
    end as message
from {{ ref('ct_contract_outcomes') }}
where reason in ('several_contracts', 'unknown_contract', 'fuel_not_in_contract')
union all by name
select distinct
    earners.site_id,
    {{ caltrack_duck.rule('unpaid_savings', 'none', 'warning') }},
    'It has savings and no contract_id, so it is not paid.' as message
from (
    select site_id from {{ ref('ct_portfolio_members') }}
    {% if caltrack_duck.has_grid_events() %}
        union all
        select site_id from {{ ref('ct_stated_site_events') }}
    {% endif %}
) as earners
anti join {{ ref('ct_contract_meters') }} as named on earners.site_id = named.site_id
{% if caltrack_duck.has_grid_events() %}
    union all by name
    select
        meters.site_id,
        {{ caltrack_duck.rule('unpaid_savings', 'none', 'warning') }},
        format('The contract "{}" has a price, and grid events are paid only by a rate_name.', meters.contract_id)
            as message
    from {{ ref('ct_contract_meters') }} as meters
    semi join {{ ref('ct_stated_site_events') }} as events on meters.site_id = events.site_id
    where meters.fuel = 'electricity' and meters.reason is null and meters.rate_name is null
{% endif %}

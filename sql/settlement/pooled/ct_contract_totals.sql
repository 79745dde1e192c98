-- One row per contract and fuel: what it has earned, after its discount (CalTRACK 4.3.2.3) and then its cap.
-- The `free_` amounts are the same with the held meters left out. `problem` says why what is earned is not known.
with months as (
    select
        *,
        max("month") filter (days > 0) over (partition by contract_id, fuel, program) as last_month
    from {{ ref('ct_contract_months') }}
),

sources as (
    select
        contract_id,
        fuel,
        program,
        last_month,
        sum(expected) as expected,
        sum(whole_expected) filter ("month" <= last_month) as expected_to_date,
        sum(whole_expected) as whole_expected,
        abs(sum(months.expected * price) / sum(months.expected)) as price
    from months
    where last_month is not null
    group by contract_id, fuel, program, last_month
),

stated as (
    select group_value as contract_id, fuel, span, "month", uncertainty from {{ ref('ct_stated') }}
    where "scope" = 'contract'
),

-- The narrowest stated interval that covers all that is paid for. Where it covers more, as when a month or a term is
-- cut short, it is scaled by the root of the share of expected use. That is near for noise, and too wide for drift.
intervals as (
    select
        sources.*,
        coalesce(
            to_date.uncertainty * sqrt(sources.expected / sources.expected_to_date),
            total.uncertainty * sqrt(sources.expected / sources.whole_expected)
        ) as uncertainty
    from sources
    left join stated as to_date
        on
            sources.contract_id = to_date.contract_id and sources.fuel = to_date.fuel
            and to_date.span = 'cumulative' and sources.last_month = to_date.month
    left join stated as total
        on sources.contract_id = total.contract_id and sources.fuel = total.fuel and total.span = 'total'
    where sources.program is null
    {% if caltrack_duck.has_grid_events() %}
        union all
        select
            sources.*,
            seasons.uncertainty * sqrt(least(sources.expected / nullif(abs(seasons.counterfactual), 0), 1))
                as uncertainty
        from sources
        inner join {{ ref('ct_stated_events') }} as seasons
            on sources.program = seasons.program and seasons.scope = 'season'
    {% endif %}
),

margins as (
    select
        contract_id,
        fuel,
        {{ caltrack_duck.whole_sum('intervals.uncertainty') }} as uncertainty,
        {{ caltrack_duck.whole_sum('intervals.uncertainty * price') }} as priced
    from intervals
    group by contract_id, fuel
),

sums as (
    select
        contract_id,
        fuel,
        count(distinct site_id) filter (days > 0) as sites,
        sum(savings) as savings,
        sum(amount) as amount,
        sum(amount) filter (not is_held) as free_amount,
        sum(expected) filter (not is_held) / sum(expected) as free_share,
        min("month") filter (months.amount is null) as first_unpriced
    from months
    group by contract_id, fuel
),

discounted as (
    select
        contracts.* exclude (problem),
        coalesce(sums.sites, 0) as sites,
        coalesce(sums.savings, 0) as savings,
        margins.uncertainty,
        coalesce(sums.amount, 0) as gross,
        coalesce(sums.free_amount, 0) as free_gross,
        case
            when contracts.uncertainty_discount = 0 or margins.fuel is null then 0
            else contracts.uncertainty_discount * margins.priced
        end as taken_off,
        {{ caltrack_duck.cents('taken_off') }} as discount,
        {{ caltrack_duck.cents('taken_off * coalesce(sums.free_share, 0)') }} as free_discount,
        case
            when contracts.problem is not null then contracts.problem
            when sums.first_unpriced is not null
                then strftime(sums.first_unpriced, 'savings that no rate covers, first in %B %Y')
            when discount is null then 'an uncertainty_discount, and savings whose interval is not known'
        end as problem
    from {{ ref('ct_contracts') }} as contracts
    left join sums on contracts.contract_id = sums.contract_id and contracts.fuel = sums.fuel
    left join margins on contracts.contract_id = margins.contract_id and contracts.fuel = margins.fuel
)

select
    *,
    greatest(gross - discount - cap, 0) as over_cap,
    greatest(free_gross - free_discount - cap, 0) as free_over_cap,
    if(problem is null, gross - discount - over_cap, null) as earned,
    earned - (free_gross - free_discount - free_over_cap) as held
from discounted

-- One row per fuel per site, group and portfolio per span: the stated figure, over all methods.
-- `basis` is that of the method with the widest interval. `standard_savings` is the standard's figure for all the
-- meters that count, and so has the `uncorrected_sites` that the stated figure leaves out.
{% set keys = 'scope, site_id, group_column, group_value, fuel, unit, span, reporting_year, month' %}

with stated as (
    select
        row({{ keys }}) as total,
        {{ keys }},
        first(basis order by uncertainty desc nulls last, place) as basis,
        string_agg(method, ', ' order by method) as method,
        cast(sum(sites) as bigint) as sites,
        cast(sum(days) as bigint) as days,
        sum(counterfactual) as counterfactual,
        sum(observed) as observed,
        sum(savings) as savings,
        {{ caltrack_duck.added_margins('uncertainty') }} as uncertainty,
        sum(adjustment) as adjustment,
        cast(sum(listed_sites) as bigint) as listed_sites,
        sum(listed_savings) as listed_savings
    from {{ ref('ct_stated_parts') }}
    group by all
),

standard as (
    select
        row({{ keys }}) as total,
        cast(sum(sites) as bigint) as sites,
        sum(savings) as savings
    from {{ ref('ct_totals') }}
    where is_stated and basis = 'standard'
    group by all
)

select
    stated.* exclude (total),
    {{ caltrack_duck.fsu('stated.uncertainty', 'stated.savings') }} as fsu,
    {{ caltrack_duck.meets_max_fsu('fsu') }} as meets_max_fsu,
    standard.savings as standard_savings,
    standard.sites - stated.sites as uncorrected_sites
from stated
inner join standard on stated.total is not distinct from standard.total

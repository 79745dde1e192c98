-- One row per scope per analysis in it. A scope is a set of meters of one fuel and method that is totalled: `scope`
-- says whether it is a 'portfolio', a 'group', a 'contract' or a 'site'. A new way to total is more rows here.
-- A scope `is_whole` if it has all the method's meters that count, and `is_stated` if it has just those that are
-- stated by that method. Mostly it is both. Every analysis is a scope of its own, whether or not it counts.
with counted as (
    select
        *,
        bool_and(is_first) over (partition by fuel, method) as are_all_first
    from {{ ref('ct_portfolio_members') }}
),

selections as (
    select *, true as is_whole, are_all_first as is_stated from counted
    union all
    select *, false as is_whole, true as is_stated from counted
    where is_first and not are_all_first
),

members as (
    select * exclude (site_id), 'portfolio' as "scope" from selections
    union all by name
    select
        selections.* exclude (site_id),
        'group' as "scope",
        site_groups.group_column,
        site_groups.group_value
    from selections
    inner join {{ ref('ct_site_values') }} as site_groups on selections.site_id = site_groups.site_id
    where site_groups.purpose = 'group by'
    {% if caltrack_duck.has_contracts() %}
        -- A contract is totalled only as it is stated.
        union all by name
        select
            selections.* exclude (site_id) replace (false as is_whole),
            'contract' as "scope",
            contracts.group_value
        from selections
        inner join {{ ref('ct_site_values') }} as contracts on selections.site_id = contracts.site_id
        where selections.is_stated and contracts.purpose = 'contract' and contracts.group_value is not null
    {% endif %}
    union all by name
    select
        analyses.analysis_key,
        analyses.site_id,
        analyses.fuel,
        analyses.method,
        analyses.unit,
        'site' as "scope",
        true as is_whole,
        coalesce(counted.is_first, false) as is_stated,
        coalesce(counted.is_listed, false) as is_listed
    from {{ ref('ct_reported_analyses') }} as analyses
    left join counted on analyses.analysis_key = counted.analysis_key
)

select
    dense_rank() over (order by fuel, method, "scope", site_id, group_column, group_value, is_whole) as scope_key,
    * exclude (is_first, are_all_first)
from members

-- One row per portfolio or group per CalTRACK 1.0 measure that some site has: the inverse-variance weighted mean.
with sites as (
    select
        members.group_column,
        members.group_value,
        members.fuel,
        members.method,
        members.unit,
        measured.measure,
        measured.savings,
        {{ caltrack_duck.inverse_variance('measured.savings', 'measured.variance') }} as weight
    from {{ ref('ct_scope_members') }} as members
    inner join {{ ref('ct_measured_savings') }} as measured on members.analysis_key = measured.analysis_key
    where members.is_whole and members.scope != 'site'
)

select
    group_column,
    group_value,
    fuel,
    method,
    measure,
    unit,
    count(*) as sites,
    {{ caltrack_duck.weighted_mean('savings', 'weight') }} as weighted_mean,
    {{ caltrack_duck.weighted_mean_variance('weight') }} as variance,
    {{ caltrack_duck.interval_95('weighted_mean', 'variance', 1.96) }},
    sum(savings) as unweighted_total,
    max(weight) / sum(weight) as largest_weight
from sites
group by group_column, group_value, fuel, method, measure, unit

-- One row per portfolio or group and method per calendar month, day type and local hour that it has hourly savings in.
with sums as (
    select
        members.scope_key,
        members.group_column,
        members.group_value,
        members.fuel,
        members.unit,
        shapes.month,
        shapes.day_type,
        shapes.hour,
        {{ caltrack_duck.pooled_hours('shapes') }},
        members.method
    from {{ ref('ct_hour_shapes') }} as shapes
    inner join {{ ref('ct_scope_members') }} as members on shapes.analysis_key = members.analysis_key
    where members.is_whole and members.scope != 'site'
    group by all
)

select
    sums.* exclude (scope_key),
    corrected.counterfactual as corrected_counterfactual,
    corrected.savings as corrected_savings,
    corrected.margin as corrected_uncertainty,
    corrected.sites as corrected_sites,
    {{ caltrack_duck.stated_beside(
        'corrected.savings', 'sums.savings', 'corrected.mean_savings', 'sums.mean_savings'
    ) }}
from sums
left join ({{ caltrack_duck.from_bases('shapes') }}) as corrected
    on
        sums.scope_key = corrected.scope_key
        and sums.month = corrected.month
        and sums.day_type = corrected.day_type
        and sums.hour = corrected.hour

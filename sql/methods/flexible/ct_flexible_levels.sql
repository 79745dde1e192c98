-- One row per flexible analysis with a reporting period: how much of its savings is the level that it carried forward.
with levels as (
    select analysis_key, sum("level") as level_savings from {{ ref('ct_flexible_months') }}
    group by analysis_key
)

select
    levels.analysis_key,
    levels.level_savings,
    sum(periods.counterfactual) as counterfactual,
    sum(periods.counterfactual - periods.observed) as savings,
    levels.level_savings / nullif(savings, 0) as level_share
from levels
inner join {{ ref('ct_flexible__predictions') }} as periods on levels.analysis_key = periods.analysis_key
where not periods.is_baseline and periods.mask is null
group by levels.analysis_key, levels.level_savings

-- One row per counted analysis of a cohort, with all that the correction knows of it beforehand.
-- A participant that the pool cannot stand for has its `refusal`, and is not corrected.
{% set most_times_larger = 10 %}

with grouped as (
    select
        analysis_key,
        list(group_number order by group_number) as group_numbers
    from {{ ref('ct_comparison_groups') }}
    group by analysis_key
),

sites as (
    select
        members.site_id,
        members.portfolio,
        members.cohort_number,
        members.is_pool,
        traits.*,
        numbered.labels,
        numbered.numbers,
        numbered.site_number,
        grouped.group_numbers
    from {{ ref('ct_cohort_members') }} as members
    inner join {{ ref('ct_baseline_traits') }} as traits on members.analysis_key = traits.analysis_key
    inner join {{ ref('ct_site_numbers') }} as numbered
        on
            members.portfolio = numbered.portfolio and members.is_pool = numbered.is_pool
            and members.site_id = numbered.site_id
    left join grouped on members.analysis_key = grouped.analysis_key
)

select
    *,
    count(*) filter (is_pool) over (partition by cohort_number) as pool_sites,
    case
        when is_pool then null
        when pool_sites < {{ var('min_pool_sites') }} then 'pool_too_small'
        when {{ (var('comparison') == 'all') | lower }} then null
        when not bool_or(is_pool) over (partition by cohort_number, labels) then 'no_match'
        when
            usage_per_day
            > {{ most_times_larger }} * max(usage_per_day) filter (is_pool) over (partition by cohort_number)
            then 'far_larger_than_pool'
    end as refusal
from sites
order by cohort_number

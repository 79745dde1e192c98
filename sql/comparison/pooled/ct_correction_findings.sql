-- One row per counted participant per thing to know about its correction.
{% set traits = {
    'usage_per_day': ('ln(greatest(usage_per_day, 1e-9))', 'size'),
    'cvrmse': ('cvrmse', 'CV(RMSE)'),
    'winter_lean': ('winter_lean', 'balance of winter and summer'),
    'recent_use': ('recent_use', 'use in the baseline\'s last quarter'),
} %}

with corrected as (
    select * from {{ ref('ct_corrected_sites') }}
),

traits as (
    select
        analysis_key,
        cohort_number,
        is_pool,
        unnest({{ caltrack_duck.literal_list(traits.values() | map('last') | list) }}) as trait,
        unnest([{{ traits.values() | map('first') | join(', ') }}]) as amount
    from {{ ref('ct_comparison_sites') }}
),

ranges as (
    select
        cohort_number,
        trait,
        min(amount) as lowest,
        max(amount) as highest,
        greatest(stddev_pop(amount), 0.1) as spread
    from traits
    where is_pool
    group by cohort_number, trait
)

select
    analysis_key,
    reason as code,
    'none' as clause,
    'warning' as severity,
    'There are no corrected savings. ' || case reason
        when 'pool_too_small'
            then format(
                'The pool has {} usable for this fuel, method and month, and needs {}. See comparison_weights for why.',
                {{ caltrack_duck.counted('pool_sites', 'site') }},
                {{ var('min_pool_sites') }}
            )
        when 'pool_lacks_months'
            then 'In some month of this reporting period, fewer than {{ var("min_pool_sites") }} pool sites have data.'
        when 'far_larger_than_pool' then 'This site uses over ten times as much as the largest in the pool.'
        else 'No pool site is near enough to this one, or too few share its values of match_on.'
    end as message,
    if(reason = 'pool_too_small', pool_sites, null) as "value",
    if(reason = 'pool_too_small', {{ var('min_pool_sites') }}, null) as limit_value
from corrected
where reason is not null
union all by name
select
    traits.analysis_key,
    {{ caltrack_duck.rule('unlike_pool', 'none', 'warning') }},
    format(
        'No pool site is like this one in its {}. Its correction reaches beyond what the pool shows.',
        string_agg(traits.trait, ', or its ' order by traits.trait)
    ) as message
from traits
inner join ranges on traits.cohort_number = ranges.cohort_number and traits.trait = ranges.trait
inner join corrected on traits.analysis_key = corrected.analysis_key
where corrected.reason is null and traits.amount not between lowest - spread and highest + spread
group by traits.analysis_key
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('pool_month_borrowed', 'none', 'info') }},
    'Few pool sites have data in one of these months, so the pool''s month next to it corrects it.' as message
from corrected
where reason is null and is_borrowed

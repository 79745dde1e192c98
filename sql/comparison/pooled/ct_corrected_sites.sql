-- One row per counted participant: its correction, or the reason that it has none.
with totals as (
    select
        analysis_key,
        sum(expected) as expected,
        sum(correction) as correction
    from {{ ref('ct_corrected_parts') }}
    group by analysis_key
)

select
    sites.analysis_key,
    sites.portfolio,
    sites.cohort_number,
    sites.pool_sites,
    coalesce(sites.refusal, outcomes.reason) as reason,
    outcomes.is_borrowed,
    totals.expected,
    totals.correction
from {{ ref('ct_comparison_sites') }} as sites
left join {{ ref('ct_month_corrections') }} as outcomes
    on sites.analysis_key = outcomes.analysis_key and outcomes.kind = 'site'
left join totals on sites.analysis_key = totals.analysis_key
where not sites.is_pool

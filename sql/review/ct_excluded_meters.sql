-- One row per meter that the review leaves out, for savings that have no analysis of their own.
-- `is_own` is false if it is left out only of the pool that projects are compared with.
with faults as (
    select analyses.meter_key, faults.code, analyses.is_reported as is_own
    from {{ ref('ct_review_faults') }} as faults
    inner join {{ ref('ct_analyses') }} as analyses on faults.analysis_key = analyses.analysis_key
    union all
    -- A site with no project may have no analysis either, and so no row that a later decision could close.
    select meters.meter_key, 'excluded_by_reviewer' as code, true as is_own
    from {{ ref('ct_decisions') }} as decisions
    inner join {{ ref('ct_meters') }} as meters
        on decisions.site_id = meters.site_id and coalesce(decisions.fuel = meters.fuel, true)
    anti join {{ ref('ct_reported_analyses') }} as analyses on meters.meter_key = analyses.meter_key
    where decisions.is_valid and decisions.decision = 'exclude'
)

select
    meter_key,
    min(code) filter (is_own) as code,
    bool_or(is_own) as is_own
from faults
group by meter_key

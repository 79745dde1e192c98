-- One row per analysis of a comparison whose cohort has a counted participant, whatever its own status.
-- A cohort here is one fuel, method, grain and month.
with cohorts as (
    select
        fuel,
        method,
        grain,
        cohort,
        dense_rank() over (order by fuel, method) as portfolio,
        row_number() over (order by fuel, method, grain, cohort) as cohort_number
    from {{ ref('ct_compared_analyses') }}
    -- A plan draws its participants from the pool.
    where status = 'ok' {{ 'and not is_pool' if not var('is_plan', false) }}
    group by fuel, method, grain, cohort
)

select
    analyses.*,
    cohorts.portfolio,
    cohorts.cohort_number
from {{ ref('ct_compared_analyses') }} as analyses
inner join cohorts
    on
        analyses.fuel = cohorts.fuel
        and analyses.method = cohorts.method
        and analyses.grain = cohorts.grain
        and analyses.cohort = cohorts.cohort

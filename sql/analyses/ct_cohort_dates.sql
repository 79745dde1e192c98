-- One row per fuel, method and grain per date that the pool may borrow. Its cohort is its month.
-- The shares say which part of the cohort's meters start on it. Those with no baseline count only if all lack one.
with starts as (
    select
        fuel,
        method,
        grain,
        cast(date_trunc('month', project_start) as date) as cohort,
        project_start,
        has_baseline,
        max(project_end) as project_end,
        bool_or(is_requested) as is_requested,
        sum(meters) as meters
    from {{ ref('ct_cohort_starts') }}
    group by all
),

lent as (
    select * from starts
    qualify has_baseline = bool_or(has_baseline) over (partition by fuel, method, grain, cohort)
)

select
    fuel,
    method,
    grain,
    cohort,
    project_start,
    bool_or(is_requested) over of_cohort as is_requested,
    max(project_end) over of_cohort as last_project_end,
    (sum(meters) over so_far - meters) / sum(meters) over of_cohort as from_share,
    sum(meters) over so_far / sum(meters) over of_cohort as to_share
from lent
window
    of_cohort as (partition by fuel, method, grain, cohort),
    so_far as (partition by fuel, method, grain, cohort order by project_start)

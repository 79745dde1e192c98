-- One row per meter per placebo date. One that counts has its row of ct_comparison_sites, and the rest have nulls.
-- Some meters never have a baseline's worth of history. Each of the others `stands_for` its share of those too.
with meters as (
    select
        *,
        count(*) over alike / count(*) filter (first_placebo <= cutoff) over alike as stands_for
    from {{ ref('ct_plan_meters') }}
    window alike as (partition by fuel, may_enrol)
    qualify first_placebo <= cutoff
)

select
    analyses.fuel,
    analyses.project_start as placebo_date,
    analyses.reporting_days,
    meters.may_enrol,
    meters.may_pool,
    meters.stands_for,
    sites.* exclude (is_pool, group_numbers)
from {{ ref('ct_compared_analyses') }} as analyses
inner join meters on analyses.site_id = meters.site_id and analyses.fuel = meters.fuel
left join {{ ref('ct_comparison_sites') }} as sites on analyses.analysis_key = sites.analysis_key

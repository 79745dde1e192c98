-- One row per scope, in total and per reporting year: the empirical half-width, if all of its sites have one.
-- Shared drift adds up in full, and the rest in squares, less the part of it that the measured drift already holds.
-- Sites that all err together are the worst case.
with spans as (
    select distinct analysis_key, unnest([0, reporting_year]) as reporting_year from {{ ref('ct_analysis_years') }}
),

sums as (
    select
        members.scope_key,
        members.scope,
        spans.reporting_year,
        sum(intervals.half_width) as in_full,
        sum(pow(intervals.independent_part, 2)) as independent,
        pow(sum(intervals.shared_part), 2) as shared,
        pow(sum(intervals.noise_in_shared_part), 2) as counted_twice
    from {{ ref('ct_scope_members') }} as members
    inner join spans on members.analysis_key = spans.analysis_key
    left join {{ ref('ct_empirical_intervals') }} as intervals
        on spans.analysis_key = intervals.analysis_key and spans.reporting_year = intervals.reporting_year
    group by members.scope_key, members.scope, spans.reporting_year
    having count(intervals.half_width) = count(*)
)

select
    scope_key,
    if(reporting_year = 0, 'total', 'year') as span,
    nullif(reporting_year, 0) as reporting_year,
    cast(null as date) as "month",
    case
        when "scope" = 'site' then in_full
        else least(in_full, sqrt(greatest(independent, shared, independent + shared - counted_twice)))
    end as margin
from sums

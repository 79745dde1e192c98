-- One row per portfolio or group per reporting year. Each site's years count from its own project.
with complete as (
    select
        members.scope_key,
        years.reporting_year,
        count(*) filter (years.is_complete) as sites
    from {{ ref('ct_scope_members') }} as members
    inner join {{ ref('ct_analysis_years') }} as years on members.analysis_key = years.analysis_key
    where members.scope != 'site'
    group by members.scope_key, years.reporting_year
)

select
    totals.group_column,
    totals.group_value,
    totals.fuel,
    totals.method,
    totals.unit,
    totals.reporting_year,
    {{ caltrack_duck.standard_columns('totals') }},
    {{ caltrack_duck.meets_max_fsu('totals.fsu') }} as meets_max_fsu,
    totals.empirical_uncertainty,
    complete.sites as complete_sites,
    {{ caltrack_duck.corrected_columns('totals') }},
    totals.corrected_sites
from {{ ref('ct_method_totals') }} as totals
inner join complete on totals.scope_key = complete.scope_key and totals.reporting_year = complete.reporting_year

-- One row per portfolio or group and method per reporting year and time-of-use period that it has hourly savings in.
select
    members.group_column,
    members.group_value,
    members.fuel,
    members.unit,
    totals.reporting_year,
    totals.period,
    {{ caltrack_duck.pooled_hours('totals') }},
    members.method,
    {{ caltrack_duck.stated_beside(
        'sum(totals.corrected_savings)', 'savings', 'sum(totals.corrected_savings / totals.hours)', 'mean_savings'
    ) }}
from {{ ref('ct_time_of_use_totals') }} as totals
inner join {{ ref('ct_scope_members') }} as members on totals.analysis_key = members.analysis_key
where members.is_whole and members.scope != 'site'
group by
    members.group_column, members.group_value, members.fuel, members.unit, members.method,
    totals.reporting_year, totals.period

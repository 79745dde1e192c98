-- One row per scope and span that has a corrected participant. At a site, two parts of one month err as one.
with sites as (
    select analysis_key, 'total' as span, margin from {{ ref('ct_month_corrections') }}
    where kind = 'site'
    union all by name
    select analysis_key, 'month' as span, month_start as "month", sum(margin) as margin
    from {{ ref('ct_corrected_parts') }}
    group by analysis_key, month_start
)

select
    members.scope_key,
    sites.* exclude (analysis_key)
from sites
inner join {{ ref('ct_scope_members') }} as members on sites.analysis_key = members.analysis_key
where members.scope = 'site'
union all by name
select
    scopes.scope_key,
    spans.* exclude (span_number),
    margins.margin
from {{ ref('ct_month_corrections') }} as margins
inner join (select distinct scope_key, portfolio, group_number from {{ ref('ct_comparison_groups') }}) as scopes
    on margins.portfolio = scopes.portfolio and margins.group_number = scopes.group_number
inner join (select distinct span_number, span, reporting_year, "month" from {{ ref('ct_comparison_spans') }}) as spans
    on margins.span = spans.span_number

-- One row per scope and span: every site errs by a hundredth of its expected use, and all in one direction.
select
    members.scope_key,
    spans.span,
    spans.reporting_year,
    spans.month,
    0.01 * sum(months.counterfactual) as margin
from {{ ref('ct_analysis_months') }} as months
inner join {{ ref('ct_scope_members') }} as members on months.analysis_key = members.analysis_key
inner join {{ ref('ct_spans') }} as spans
    on months.month_start = spans.part_month and months.reporting_year = spans.part_year
group by all

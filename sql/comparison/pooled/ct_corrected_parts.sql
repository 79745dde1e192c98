-- One row per corrected participant per calendar month and reporting year.
-- `correction` is the savings that it would have shown with no project, going by the pool.
select
    cells.analysis_key,
    cells.part,
    cells.month_start,
    cells.reporting_year,
    cells.expected,
    months.days,
    months.counterfactual,
    months.observed,
    corrections.correction,
    corrections.margin
from {{ ref('ct_month_corrections') }} as corrections
inner join {{ ref('ct_month_cells') }} as cells
    on corrections.analysis_key = cells.analysis_key and corrections.part = cells.part
inner join {{ ref('ct_compared_months') }} as months
    on
        cells.analysis_key = months.analysis_key
        and cells.month_start = months.month_start
        and cells.reporting_year = months.reporting_year
where corrections.kind = 'part'

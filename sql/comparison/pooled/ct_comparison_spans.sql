-- One row as in ct_spans, with the span numbered, and the part numbered as in ct_month_cells.
select
    *,
    1000 * (12 * year(part_month) + month(part_month)) + part_year as part,
    dense_rank() over (order by span, reporting_year, "month") as span_number
from {{ ref('ct_spans') }}

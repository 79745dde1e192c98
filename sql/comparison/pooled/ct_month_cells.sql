-- One row per site of ct_comparison_sites per calendar month and reporting year, as the correction reads it.
-- A pool site's `savings` are error. A month is a `cell`, and within one year a `part`.
select
    sites.portfolio,
    0 as sheet,
    sites.cohort_number,
    months.analysis_key,
    12 * year(months.month_start) + month(months.month_start) as cell,
    1000 * cell + if(sites.is_pool, 1, months.reporting_year) as part,
    months.days,
    {{ caltrack_duck.expected_use('months.counterfactual - months.adjustment', 'months.days') }} as expected,
    months.counterfactual - months.observed as savings,
    months.month_start,
    months.reporting_year
from {{ ref('ct_compared_months') }} as months
inner join {{ ref('ct_comparison_sites') }} as sites on months.analysis_key = sites.analysis_key
where sites.refusal is null
order by sites.cohort_number

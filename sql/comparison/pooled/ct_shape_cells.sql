-- One row per pool site and corrected participant per cell of its load shapes, in the form of ct_month_cells.
select
    sites.portfolio,
    shapes.month as sheet,
    sites.cohort_number,
    shapes.analysis_key,
    shapes.part as cell,
    shapes.part,
    shapes.hours / 24 as days,
    {{ caltrack_duck.expected_use('shapes.counterfactual', 'shapes.hours / 24') }} as expected,
    shapes.counterfactual - shapes.observed as savings
from {{ ref('ct_compared_shapes') }} as shapes
inner join {{ ref('ct_comparison_sites') }} as sites on shapes.analysis_key = sites.analysis_key
left join {{ ref('ct_corrected_sites') }} as corrected on shapes.analysis_key = corrected.analysis_key
where corrected.reason is null
order by sites.cohort_number, shapes.month

-- One row per counted analysis per month: a fiftieth of expected use would have been saved anyway.
select
    months.analysis_key,
    months.reporting_year,
    months.month_start,
    0.98 * months.counterfactual as counterfactual
from {{ ref('ct_analysis_months') }} as months
semi join {{ ref('ct_portfolio_members') }} as members on months.analysis_key = members.analysis_key

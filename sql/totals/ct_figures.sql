-- One row per reported analysis per calendar month and reporting year, by the standard and by any correction.
-- `correction` is what was taken off the standard's counterfactual.
{{ config(materialized='ephemeral') }}

with corrected as (
    {{ caltrack_duck.from_bases('figures') }}
)

select
    *,
    'standard' as figures,
    cast(0 as double) as correction
from {{ ref('ct_analysis_months') }}
union all
select
    months.* replace (corrected.counterfactual as counterfactual),
    corrected.basis as figures,
    months.counterfactual - corrected.counterfactual as correction
from {{ ref('ct_analysis_months') }} as months
inner join corrected
    on
        months.analysis_key = corrected.analysis_key
        and months.reporting_year = corrected.reporting_year
        and months.month_start = corrected.month_start

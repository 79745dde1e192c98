-- One row per fuel per calendar month that it has stated savings in.
{{ config(alias='stated_monthly_savings', materialized='view') }}

with totals as (
    select * from {{ ref('ct_stated') }}
    where "scope" = 'portfolio'
)

select
    months.fuel,
    months.month,
    months.sites,
    months.days as reporting_days,
    months.counterfactual,
    months.observed,
    months.savings,
    months.uncertainty,
    months.unit,
    months.basis,
    months.listed_savings,
    months.standard_savings,
    to_date.savings as cumulative_savings,
    to_date.uncertainty as cumulative_uncertainty
from totals as months
inner join totals as to_date on months.fuel = to_date.fuel and months.month = to_date.month
where months.span = 'month' and to_date.span = 'cumulative'
order by months.fuel, months.month

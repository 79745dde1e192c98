-- One row per meter in the stated figure per calendar month that it has savings in.
{{ config(alias='stated_site_monthly_savings', materialized='view') }}

select
    site_id,
    fuel,
    "month",
    method,
    cast(days as integer) as reporting_days,
    counterfactual,
    observed,
    savings,
    uncertainty,
    unit,
    basis,
    listed_sites > 0 as is_listed,
    standard_savings,
    sum(savings) over (partition by site_id, fuel order by "month") as cumulative_savings
from {{ ref('ct_stated') }}
where "scope" = 'site' and span = 'month'
order by site_id, fuel, "month"

-- One row per meter in the stated figure.
{{ config(alias='stated_site_savings', materialized='view') }}

select
    site_id,
    fuel,
    method,
    cast(days as integer) as reporting_days,
    counterfactual,
    observed,
    savings,
    uncertainty,
    unit,
    basis,
    listed_sites > 0 as is_listed,
    standard_savings
from {{ ref('ct_stated') }}
where "scope" = 'site' and span = 'total'
order by site_id, fuel

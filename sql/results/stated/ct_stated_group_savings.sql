-- One row per group and fuel that has a meter in the stated figure.
{{ config(alias='stated_group_savings', materialized='view') }}

select
    group_column,
    group_value,
    fuel,
    sites,
    counterfactual,
    observed,
    savings,
    uncertainty,
    unit,
    basis,
    listed_savings,
    meets_max_fsu,
    fsu,
    listed_sites,
    uncorrected_sites,
    adjustment
from {{ ref('ct_stated') }}
where "scope" = 'group' and span = 'total'
order by group_column, group_value, fuel

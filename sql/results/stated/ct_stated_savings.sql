-- One row per fuel that has a meter to count: the figure to pay on.
{{ config(alias='stated_savings') }}

select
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
where "scope" = 'portfolio' and span = 'total'
order by fuel

-- One row per whole scope and span: the standard's figures, with those of the other bases in columns beside them.
{{ config(materialized='ephemeral') }}
{% set bases = {'standard': '', caltrack_duck.correction(): 'corrected_'} %}

select
    scope_key,
    "scope",
    site_id,
    group_column,
    group_value,
    fuel,
    method,
    unit,
    span,
    reporting_year,
    "month",
    {% for basis, prefix in bases.items() %}
        {% for name in ['sites', 'days', 'counterfactual', 'observed', 'savings', 'uncertainty'] %}
            any_value(totals.{{ name }}) filter (basis = '{{ basis }}') as {{ prefix }}{{ name }},
        {% endfor %}
    {% endfor %}
    any_value(totals.uncertainty) filter (basis = 'empirical') as empirical_uncertainty,
    any_value({{ caltrack_duck.fsu('totals.uncertainty', 'totals.savings') }}) filter (basis = 'standard') as fsu
from {{ ref('ct_totals') }} as totals
where is_whole
group by all

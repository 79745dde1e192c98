-- One row as in ct_method_totals, in total or by month, per name of its fuel's rates.
{{ config(materialized='view') }}

select
    totals.scope,
    totals.span,
    totals.site_id,
    totals.group_column,
    totals.group_value,
    totals.fuel,
    totals.method,
    totals.month,
    standard.name,
    standard.unit,
    standard.sites,
    standard.value,
    standard.load_rate * totals.uncertainty as uncertainty,
    standard.load_rate * totals.empirical_uncertainty as empirical_uncertainty,
    case when standard.value is not null then corrected.value end as corrected_value,
    standard.load_rate * totals.corrected_uncertainty as corrected_uncertainty,
    standard.priced_value,
    standard.unpriced_savings,
    standard.is_coarse
from {{ ref('ct_method_totals') }} as totals
inner join {{ ref('ct_values') }} as standard
    on {{ caltrack_duck.same_total('totals', 'standard') }} and standard.figures = 'standard'
left join {{ ref('ct_values') }} as corrected
    on
        {{ caltrack_duck.same_total('totals', 'corrected') }}
        and standard.name = corrected.name and corrected.figures != 'standard'

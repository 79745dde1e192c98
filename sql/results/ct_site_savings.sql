-- One row per site, fuel and method, whatever its status.
{{ config(alias='site_savings') }}

select
    analyses.site_id,
    analyses.fuel,
    analyses.method,
    statuses.status,
    statuses.reason,
    analyses.unit,
    savings.reporting_periods,
    savings.reporting_days,
    savings.counterfactual,
    savings.observed,
    savings.savings,
    savings.uncertainty,
    {{ caltrack_duck.fsu('savings.uncertainty', 'savings.savings') }} as fsu,
    totals.empirical_uncertainty,
    savings.adjustment,
    savings.savings - savings.adjustment as savings_before_adjustment,
    {{ caltrack_duck.corrected_columns('totals') }}
from {{ ref('ct_reported_analyses') }} as analyses
inner join {{ ref('ct_statuses') }} as statuses on analyses.analysis_key = statuses.analysis_key
left join {{ ref('ct_analysis_savings') }} as savings on analyses.analysis_key = savings.analysis_key
left join {{ ref('ct_method_totals') }} as totals
    on
        analyses.site_id = totals.site_id and analyses.fuel = totals.fuel and analyses.method = totals.method
        and totals.span = 'total'
order by analyses.site_id, analyses.fuel, analyses.method

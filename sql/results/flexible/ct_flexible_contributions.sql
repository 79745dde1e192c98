-- One row per site, fuel and flexible method per reporting month: its counterfactual, split among groups of terms.
{{ config(alias='flexible_contributions', materialized='view', enabled=caltrack_duck.has_flexible()) }}

select
    analyses.site_id,
    analyses.fuel,
    analyses.method,
    cast(date '1970-01-01' + to_months(cast(months.month_number as integer)) as date) as month_start,
    analyses.unit,
    months.* exclude (analysis_key, month_number)
from {{ ref('ct_flexible_months') }} as months
inner join {{ ref('ct_reported_analyses') }} as analyses on months.analysis_key = analyses.analysis_key
order by analyses.site_id, analyses.fuel, analyses.method, month_start

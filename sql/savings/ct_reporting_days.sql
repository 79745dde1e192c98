-- One row per reported analysis of days or bills per day that it has savings in. A bill is shared evenly among them.
{{ config(materialized='view') }}

select
    analyses.analysis_key,
    analyses.zone_key,
    analyses.fuel,
    periods.start_date,
    periods.start_date + cast(unnest(range(periods.days)) as integer) as local_date,
    periods.counterfactual / periods.days as counterfactual,
    periods.observed / periods.days as observed
from {{ ref('ct_predictions') }} as periods
inner join {{ ref('ct_reported_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
where not periods.is_baseline and periods.mask is null and analyses.grain != 'hour'

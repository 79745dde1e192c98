-- One row per reported, fitted analysis: the span of its baseline, and its mean bias per period (CalTRACK 4.3.2.6.1).
select
    periods.analysis_key,
    min(periods.start_date) as first_date,
    max(periods.start_date + periods.days - 1) as last_date,
    sum(periods.observed - periods.counterfactual) / any_value(models.baseline_periods) as mean_bias,
    sum(periods.observed - periods.counterfactual) / nullif(abs(sum(periods.observed)), 0) as nmbe
from {{ ref('ct_predictions') }} as periods
inner join {{ ref('ct_models') }} as models on periods.analysis_key = models.analysis_key
semi join {{ ref('ct_reported_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
where periods.is_baseline and periods.mask is null
group by periods.analysis_key

-- One row per fitted, reported analysis at a site that may have switched fuels: how its use has changed since the
-- project. Rates are in kWh a day.
{{ config(meta={
    'only_with': ['ct_displaced_fuels', 'ct_reported_analyses group by site_id having min(fuel) < max(fuel)']
}) }}
-- A heat pump draws more for each degree below the first. Below the second, a boiler may take over.
{% set mild_f, freezing_f = 62, 40 %}
{% set min_fall = 0.4 %}

with measured as (
    select
        savings.*,
        analyses.site_id,
        analyses.fuel,
        cast({{ caltrack_duck.in_kwh('1', 'analyses.unit') }} as double) as kwh,
        savings.savings > greatest({{ min_fall }} * savings.counterfactual, savings.uncertainty) as has_fallen
    from {{ ref('ct_reported_analyses') }} as analyses
    inner join {{ ref('ct_analysis_savings') }} as savings on analyses.analysis_key = savings.analysis_key
),

analyses as (
    select * from measured
    window same_site as (partition by site_id)
    qualify
        site_id in (select displaced.site_id from {{ ref('ct_displaced_fuels') }} as displaced)
        or count(distinct fuel) over same_site > 1
        and bool_or(has_fallen or reporting_days <= {{ var('max_bill_days') }}) over same_site
),

periods as (
    select
        periods.*,
        (periods.observed - periods.counterfactual) / periods.days as added,
        {{ mild_f }} - least(greatest(periods.temperature_f, {{ freezing_f }}), {{ mild_f }}) as cold
    from {{ ref('ct_predictions') }} as periods
    semi join analyses on periods.analysis_key = analyses.analysis_key
    where periods.mask is null
),

sums as (
    select
        analysis_key,
        max(start_date + days) as data_end,
        sum(observed) filter (is_baseline) / sum(days) filter (is_baseline) as baseline_rate,
        regr_slope(added, cold) filter (not is_baseline) * avg(cold) filter (not is_baseline) as cold_rate,
        corr(added, cold) filter (not is_baseline) as cold_correlation
    from periods
    group by analysis_key
)

select
    analyses.analysis_key,
    analyses.site_id,
    analyses.fuel,
    analyses.savings,
    analyses.has_fallen,
    analyses.kwh,
    windows.reporting_start,
    sums.data_end,
    analyses.kwh * sums.baseline_rate as baseline_rate,
    analyses.kwh * analyses.counterfactual / analyses.reporting_days as expected_rate,
    analyses.kwh * analyses.savings / analyses.reporting_days as saved_rate,
    analyses.kwh * coalesce(analyses.uncertainty, 0) / analyses.reporting_days as error_rate,
    analyses.kwh * sums.cold_rate as cold_rate,
    if(isfinite(sums.cold_correlation), sums.cold_correlation, 0) as cold_correlation
from analyses
inner join sums on analyses.analysis_key = sums.analysis_key
inner join {{ ref('ct_windows') }} as windows on analyses.analysis_key = windows.analysis_key

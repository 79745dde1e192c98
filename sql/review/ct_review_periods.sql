-- One row per reviewed analysis per used day or bill, less what is known of its events.
-- So that a meter is not blamed for its station, doubtful weather is put right, or its period is left out.
{{ config(materialized='view') }}

with weather as (
    select
        analysis_key,
        start_date,
        sum(mean_error_f) as error_f,
        sum(counterfactual_error) as counterfactual_error,
        bool_or(is_false and abs(mean_error_f) >= 1) as is_spoilt
    from {{ ref('ct_weather_stakes') }}
    group by analysis_key, start_date
)

select
    periods.analysis_key,
    periods.start_date - date '1970-01-01' as first_day,
    periods.days,
    case when analyses.grain = 'hour' then periods.periods / 24 else periods.days end as length,
    periods.is_baseline,
    periods.temperature_f - coalesce(weather.error_f, 0) as temperature_f,
    periods.observed - periods.adjustment as observed,
    periods.counterfactual - periods.adjustment - coalesce(weather.counterfactual_error, 0) as counterfactual
from {{ ref('ct_predictions') }} as periods
inner join {{ ref('ct_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
left join weather on periods.analysis_key = weather.analysis_key and periods.start_date = weather.start_date
where analyses.is_reviewed and periods.mask is null and weather.is_spoilt is not true

-- One row per reported daily or billing analysis per CalTRACK 1.0 measure: the variance of its summed savings.
-- The models of two day types share no day, so their variances add.
{{ config(materialized='ephemeral') }}

with years as (
    select
        periods.analysis_key,
        periods.day_type,
        {{ caltrack_duck.reporting_year('periods.start_date', 'periods.days', 'windows.reporting_start') }}
            as reporting_year,
        sum(periods.days) as days,
        sum(periods.days * periods.hdd) as hdd,
        sum(periods.days * periods.cdd) as cdd
    from {{ ref('ct_degree_day__predictions') }} as periods
    inner join {{ ref('ct_windows') }} as windows on periods.analysis_key = windows.analysis_key
    where windows.is_reported and not periods.is_baseline and periods.mask is null
    group by all
),

spans as (
    select
        years.analysis_key,
        years.day_type,
        measures.measure,
        sum(years.days) as days,
        sum(years.hdd) as hdd,
        sum(years.cdd) as cdd
    from years
    cross join (values ('cumulative', null), ('year_one', 1), ('year_two', 2)) as measures (measure, only_year)
    where years.reporting_year = coalesce(measures.only_year, years.reporting_year)
    group by all
)

select
    spans.analysis_key,
    spans.measure,
    models.baseline_periods - models.terms - 1 as degrees_of_freedom,
    sum({{ caltrack_duck.forecast_variance('parts.covariance', 'spans.days', 'spans.hdd', 'spans.cdd') }}) as variance
from spans
inner join {{ ref('ct_degree_day_parts') }} as parts
    on spans.analysis_key = parts.analysis_key and spans.day_type = parts.day_type
inner join {{ ref('ct_degree_day__models') }} as models on spans.analysis_key = models.analysis_key
group by all

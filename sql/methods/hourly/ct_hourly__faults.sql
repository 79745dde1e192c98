-- One row per hourly analysis per reason that no month has a model.
with analyses as (
    select
        fittable.analysis_key,
        fittable.meter_key,
        fittable.baseline_start as first_date,
        fittable.baseline_end - 1 as last_date,
        stations.station_id
    from {{ ref('ct_fittable') }} as fittable
    left join {{ ref('ct_site_stations') }} as stations on fittable.site_id = stations.site_id
    where fittable.method = 'hourly'
),

unfitted as (
    select
        analyses.*,
        coverage.* exclude (analysis_key),
        coverage.analysis_key is not null as has_hours,
        counts.days_with_weather > 0 as has_weather
    from analyses
    anti join {{ ref('ct_hourly__models') }} as models on analyses.analysis_key = models.analysis_key
    left join {{ ref('ct_hourly_coverage') }} as coverage on analyses.analysis_key = coverage.analysis_key
    left join {{ ref('ct_hourly_counts') }} as counts
        on analyses.analysis_key = counts.analysis_key and counts.is_baseline
)

{{ caltrack_duck.hour_input_faults('unfitted') }}
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('no_sufficient_month', '2.2.1.2', 'insufficient_data') }},
    lowest_coverage as "value",
    {{ caltrack_duck.number_setting('min_month_coverage') }} as limit_value,
    format(
        'No three months in a row have usage and temperature for over {:g}% of their baseline hours. Too thin: {}.',
        limit_value * 100,
        thin_names
    ) || coalesce(lacks, '') as message,
    causes,
    first_date,
    last_date
from unfitted
left join ({{ caltrack_duck.hour_lacks(ref('ct_hourly_counts')) }}) using (analysis_key)
where has_weather

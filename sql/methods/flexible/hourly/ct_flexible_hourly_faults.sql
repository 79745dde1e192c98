-- One row per flexible analysis of hours per reason that it has no model.
{{ config(materialized='view') }}

with unfitted as (
    select
        windows.analysis_key,
        windows.station_id,
        windows.baseline_start as first_date,
        windows.baseline_end - 1 as last_date,
        coverage.missing_days,
        hours.analysis_key is not null as has_hours,
        counts.days_with_weather > 0 as has_weather
    from {{ ref('ct_flexible_windows') }} as windows
    anti join {{ ref('ct_flexible_hourly_models') }} as models on windows.analysis_key = models.analysis_key
    left join {{ ref('ct_hour_windows') }} as hours on windows.analysis_key = hours.analysis_key
    left join {{ ref('ct_flexible_hourly_coverage') }} as coverage on windows.analysis_key = coverage.analysis_key
    left join {{ ref('ct_flexible_hourly_counts') }} as counts
        on windows.analysis_key = counts.analysis_key and counts.is_baseline
    where windows.grain = 'hour'
)

{{ caltrack_duck.hour_input_faults('unfitted') }}
union all by name
select
    analysis_key,
    {{ caltrack_duck.missing_days_fault() }}
from unfitted
left join ({{ caltrack_duck.hour_lacks(ref('ct_flexible_hourly_counts')) }}) using (analysis_key)
where has_weather
union all by name
-- The model of hours rests on that of days, and falls with it.
select daily.* replace (counterparts.analysis_key as analysis_key)
from ({{ caltrack_duck.union_models(['ct_baseline_faults', 'ct_flexible_daily_faults']) }}) as daily
inner join {{ ref('ct_daily_counterparts') }} as counterparts on daily.analysis_key = counterparts.daily_key
semi join unfitted on counterparts.analysis_key = unfitted.analysis_key and unfitted.has_hours

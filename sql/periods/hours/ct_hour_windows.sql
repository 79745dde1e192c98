-- One row per analysis of hours that may be fitted: its windows in hours, and the two series that it reads.
-- Temperatures have odd series and usage even ones, in which each feed's meters come one after another.
with windows as (
    select fittable.* from {{ ref('ct_fittable') }} as fittable
    semi join {{ ref('ct_hour_channels') }} as channels on fittable.meter_key = channels.meter_key
    where fittable.grain = 'hour'
),

days as (
    select
        zone_key,
        hour_phase,
        date '1970-01-01' + day_number as local_date,
        min(hour_number) as first_hour
    from {{ ref('ct_zone_hours') }}
    group by all
),

disturbed as (
    select
        meter_key,
        list(local_date - date '1970-01-01') as non_routine_days
    from {{ ref('ct_non_routine_days') }}
    group by meter_key
)

{% set edges = ['baseline_start', 'baseline_end', 'reporting_start', 'reporting_end'] %}
select
    windows.analysis_key,
    windows.method,
    windows.meter_key,
    windows.feed_key,
    windows.zone_key,
    -- A comparison needs the pool's hours too.
    windows.is_reported or (windows.role = 'comparison' and windows.is_requested) as is_reported,
    baseline_end.hour_phase,
    disturbed.non_routine_days,
    [
        [baseline_start.first_hour, baseline_end.first_hour],
        [reporting_start.first_hour, reporting_end.first_hour]
    ] as spans,
    cast(2 * rank() over (order by windows.feed_key) - 1 as integer) as weather_series,
    cast(2 * rank() over (order by windows.feed_key, windows.meter_key) as integer) as usage_series
from windows
{% for edge in edges %}
    -- A zone that crossed the date line lacks a date.
    asof inner join days as {{ edge }}
        on windows.zone_key = {{ edge }}.zone_key and windows.{{ edge }} <= {{ edge }}.local_date
{% endfor %}
left join disturbed on windows.meter_key = disturbed.meter_key

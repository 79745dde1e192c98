-- One row per series per hour: usage and temperatures in one narrow stream, so that no join has to pair them.
{{ config(materialized='view') }}

with feeds as (
    select distinct
        feed_key,
        weather_series,
        hour_phase
    from {{ ref('ct_hour_windows') }}
),

meters as (
    select distinct
        meter_key,
        usage_series
    from {{ ref('ct_hour_windows') }}
)

select
    meters.usage_series as series_key,
    hours.hour_number,
    hours.usage - {{ caltrack_duck.if_adjusted() }} as "value",
    hours.is_filled
from {{ ref('ct_meter_hours') }} as hours
inner join meters on hours.meter_key = meters.meter_key
{{ caltrack_duck.join_hour_adjustments('hours.meter_key', 'hours.hour_number') }}
where not {{ caltrack_duck.is_grid_event_hour('hours.meter_key', 'hours.hour_number') }}
union all
select
    feeds.weather_series as series_key,
    {{ caltrack_duck.hour_number('weather.hour_start') }} as hour_number,
    weather.temperature_f as "value",
    weather.is_interpolated as is_filled
from {{ ref('ct_weather_filled_hours') }} as weather
inner join feeds on weather.feed_key = feeds.feed_key

-- One row per meter per hour, or part of one, that has all of its readings, is not masked, and is within reach.
{{ config(materialized='view') }}

with masked_days as (
    select * from {{ ref('ct_non_routine_days') }}
    union all
    select * from {{ ref('ct_absurd_event_days') }}
),

masked_hours as (
    select
        masked_days.meter_key,
        hours.hour_number
    from masked_days
    inner join {{ ref('ct_event_meters') }} as meters on masked_days.meter_key = meters.meter_key
    inner join {{ ref('ct_zone_hours') }} as hours
        on meters.zone_key = hours.zone_key and masked_days.local_date - date '1970-01-01' = hours.day_number
),

readings as (
    select
        meter_key,
        0 as part,
        hour_number,
        usage
    from {{ ref('ct_meter_hours') }}
    where usage is not null and not is_filled
    union all
    select * from {{ ref('ct_event_part_readings') }}
)

select
    meters.meter_key as series_key,
    meters.batch,
    meters.batch_row,
    readings.part,
    readings.hour_number,
    readings.usage as "value",
    false as is_filled
from readings
inner join {{ ref('ct_event_meters') }} as meters on readings.meter_key = meters.meter_key
anti join masked_hours
    on readings.meter_key = masked_hours.meter_key and readings.hour_number = masked_hours.hour_number
where readings.hour_number >= meters.first_hour and readings.hour_number < meters.end_hour

-- One row per meter per hour that has readings, numbered as in ct_zone_hours.
-- Usage is null where too little was read.
{{ config(materialized='view') }}

with channels as not materialized (
    select * from {{ ref('ct_hour_channels') }}
),

plain_hours as (
    select
        channels.meter_key,
        {{ caltrack_duck.reading_hour('readings.utc') }} as hour_number,
        {{ caltrack_duck.spread_energy('readings') }} as usage,
        false as is_filled
    from {{ ref('ct_interval_readings') }} as readings
    inner join channels on readings.channel_key = channels.channel_key
    anti join {{ ref('ct_irregular_days') }} as irregular_days
        on readings.channel_key = irregular_days.channel_key and readings.local_date = irregular_days.local_date
    {{ caltrack_duck.join_lumps('readings') }}
    where channels.is_plain
),

other_readings as (
    {{ caltrack_duck.short_readings() }}
    {% if caltrack_duck.may_have('events') %}
        union all
        select
            absent.channel_key,
            cast(hours.hour_number as bigint) * 3600 + hours.hour_phase as utc,
            60 as minutes,
            0 as energy
        from {{ ref('ct_absent_days') }} as absent
        inner join channels on absent.channel_key = channels.channel_key
        inner join {{ ref('ct_zone_hours') }} as hours
            on channels.zone_key = hours.zone_key and absent.local_date - date '1970-01-01' = hours.day_number
    {% endif %}
),

channel_hours as (
    select
        channels.meter_key,
        channels.channel_key,
        channels.needed,
        {{ caltrack_duck.reading_hour('readings.utc') }} as hour_number,
        sum(readings.energy) as energy,
        sum(readings.minutes) / 60 as coverage
    from other_readings as readings
    inner join channels on readings.channel_key = channels.channel_key
    where readings.energy is not null
    group by all
),

-- CalTRACK 2.1.1.2: several meters or accounts.
summed_hours as (
    select
        meter_key,
        hour_number,
        case
            -- An hour's gaps take its mean, as a day's do in CalTRACK 2.2.2.1.
            when count(*) = needed and {{ caltrack_duck.covers('min(coverage)', 1, 'min_hour_coverage') }}
                then sum(energy / coverage)
            -- The hour of a swap, when the old and the new meter cover it between them.
            when count(*) > needed and abs(sum(coverage) - needed) < 1e-9 then sum(energy)
        end as usage,
        abs(sum(coverage) - needed) > 1e-9 as is_filled
    from channel_hours
    group by meter_key, hour_number, needed
)

select * from plain_hours
union all
select * from summed_hours

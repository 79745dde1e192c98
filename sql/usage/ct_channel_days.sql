-- One row per channel per local day, cleaned: the energy that was read, and the share of the day it covers.
{{ config(materialized='view') }}

with scanned as (
    select * from {{ ref('ct_scanned_days') }}
    anti join {{ ref('ct_stray_days') }} using (channel_key, local_date)
),

cleaned as (
    select
        channel_key,
        local_date,
        sum(energy) as energy,
        coalesce(sum(minutes) filter (energy is not null), 0) as valid_minutes,
        count_if(energy is null and not (is_missing_zero or is_conflict or is_overlap)) as null_readings,
        count_if(is_missing_zero) as zero_readings,
        count_if(energy < 0) as negative_readings,
        count_if(is_estimated) as estimated_readings,
        sum(case when is_conflict then 0 else copies - 1 end) as duplicate_readings,
        count_if(is_conflict) as conflicting_readings,
        count_if(is_overlap) as overlapping_readings
    from {{ ref('ct_cleaned_readings') }}
    group by channel_key, local_date
),

spread as (
    select
        channel_key,
        local_date,
        cast(sum(zeros) as integer) as zeros,
        sum(zero_minutes) as zero_minutes,
        sum(moved) as moved
    from {{ ref('ct_lumps') }}
    group by channel_key, local_date
),

days as (
    select
        scanned.channel_key,
        scanned.interval_minutes,
        scanned.local_date + case when scanned.is_late then 1 else 0 end as local_date,
        case when scanned.is_regular then scanned.energy else cleaned.energy end as read_energy,
        coalesce(read_energy + spread.moved, read_energy, spread.moved) as energy,
        cast(
            coalesce(cleaned.valid_minutes, scanned.valid_readings * scanned.interval_minutes)
            + coalesce(spread.zero_minutes, 0) as integer
        ) as valid_minutes,
        coalesce(cast(cleaned.zero_readings as integer), scanned.zero_readings) - coalesce(spread.zeros, 0)
            as zero_readings,
        cast(
            coalesce(cleaned.null_readings, scanned.readings - scanned.valid_readings - scanned.zero_readings)
            as integer
        ) as null_readings,
        {% for name in ['negative_readings', 'estimated_readings'] %}
            coalesce(cast(cleaned.{{ name }} as integer), scanned.{{ name }}) as {{ name }},
        {% endfor %}
        {% for name in ['duplicate_readings', 'conflicting_readings', 'overlapping_readings'] %}
            coalesce(cast(cleaned.{{ name }} as integer), 0) as {{ name }},
        {% endfor %}
        -- Times on no grid look like readings of a minute or two, with most of them missing.
        not scanned.is_stated and scanned.interval_minutes < 5 and scanned.readings * scanned.interval_minutes < 720
        and scanned.longer_minutes is null as is_uneven,
        scanned.first_minute
    from scanned
    left join cleaned on scanned.channel_key = cleaned.channel_key and scanned.local_date = cleaned.local_date
    left join spread on scanned.channel_key = spread.channel_key and scanned.local_date = spread.local_date
    {% if caltrack_duck.may_have('events') %}
        anti join {{ ref('ct_absent_days') }} as absent
            on
                scanned.channel_key = absent.channel_key
                and scanned.local_date + case when scanned.is_late then 1 else 0 end = absent.local_date
        union all by name
        select
            *,
            0 as energy,
            {% for kind in ['zero', 'null', 'negative', 'estimated', 'duplicate', 'conflicting', 'overlapping'] %}
                0 as {{ kind }}_readings,
            {% endfor %}
            false as is_uneven,
            0 as first_minute
        from {{ ref('ct_absent_days') }}
    {% endif %}
)

select
    days.* exclude (read_energy, valid_minutes),
    channels.meter_key,
    channels.meter_channels,
    -- Where the clocks go forward at midnight, that day starts at one.
    days.interval_minutes = 1440 and days.first_minute > greatest(1440 - zone_days.day_seconds // 60, 0)
        as is_offset_day,
    case when days.interval_minutes = 1440 then 1440 else zone_days.day_seconds / 60 end as day_minutes,
    -- A day on which the meter was not there is known whole.
    coalesce(days.valid_minutes, day_minutes) / day_minutes as coverage
from days
inner join {{ ref('ct_channels') }} as channels on days.channel_key = channels.channel_key
inner join {{ ref('ct_zone_days') }} as zone_days
    on {{ caltrack_duck.zone_date_key('channels.zone_key', 'days.local_date') }} = zone_days.zone_day_key

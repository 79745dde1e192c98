-- One row per channel per local day, before any cleaning. The second pass over every reading.
-- Two sets, each kept as the bits of a number, stand in for a sort. A day with as many `quarter_hours` as readings has
-- no repeated stamp, and its `minutes_of_hour` show how its readings are spaced.
{% set if_has = caltrack_duck.if_usage_has %}

with days as (
    select
        channel_key,
        local_date,
        count(*) as readings,
        count(energy) as valid_readings,
        count(nullif(is_missing_zero, false)) as zero_readings,
        count(nullif(energy < 0, false)) as negative_readings,
        {{ if_has('estimated', 'count_if(is_estimated)', 0) }} as estimated_readings,
        sum(energy) as energy,
        min(nudged_local) // 60 * 60 as first_stamp,
        max(nudged_local) // 60 * 60 as last_stamp,
        {{ if_has('end_time', 'min(stated_minutes)', 'cast(null as bigint)') }} as min_stated_minutes,
        {{ if_has('end_time', 'max(stated_minutes)', 'cast(null as bigint)') }} as max_stated_minutes,
        {{ caltrack_duck.lump_signs('nudged_utc') }},
        bit_or({{ caltrack_duck.quarter_hour_bit('nudged_utc') }}) as quarter_hours,
        any_value(nudged_utc) // 60 % 60 as some_minute,
        bit_or(cast(1 as bigint) << (nudged_utc // 60 % 60)) as minutes_of_hour
    from {{ ref('ct_interval_readings') }}
    group by channel_key, local_date
),

spaced as (
    select
        *,
        case
            when first_stamp = last_stamp then 1440
            -- Readings several hours apart, which fill the day.
            when bit_count(minutes_of_hour) = 1 and (last_stamp - first_stamp) * readings = 86400 * (readings - 1)
                then 1440 // readings
            {% for step in [60, 30, 20, 15, 10, 6, 5, 2] %}
                when {{ caltrack_duck.are_spaced_by(step, 'minutes_of_hour', 'some_minute') }} then {{ step }}
            {% endfor %}
            else 1
        end as spacing_minutes
    from days
)

select
    channel_key,
    local_date,
    energy,
    peak,
    peak_utc,
    zero_quarter_hours,
    cast(readings as integer) as readings,
    cast(valid_readings as integer) as valid_readings,
    cast(zero_readings as integer) as zero_readings,
    cast(negative_readings as integer) as negative_readings,
    cast(estimated_readings as integer) as estimated_readings,
    cast(first_stamp % 86400 // 60 as integer) as first_minute,
    -- Short readings with no end may lie among long ones that have one.
    cast(coalesce(
        if(readings * min_stated_minutes > 1500, least(min_stated_minutes, spacing_minutes), min_stated_minutes),
        spacing_minutes
    ) as integer) as own_minutes,
    min_stated_minutes is not null as is_stated,
    bit_count(quarter_hours) != readings
    or coalesce(min_stated_minutes != max_stated_minutes or max_stated_minutes > spacing_minutes, false)
        as needs_cleaning
from spaced

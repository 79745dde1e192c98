-- One row per day of each run of zero electricity whose energy arrives in the reading after it.
-- The standard takes zeros for missing and fills them, which would count that energy twice. It is spread back instead.
-- This works from the days' sums, so that no reading is read again.
-- A run in which a site shut off for a grid event is here too: `each` of its zeros is worth just zero.
{{ config(meta={'only_with': ['ct_day_scan where zero_readings > 0', 'ct_irregular_days']}) }}
{% set min_zeros, max_days = var('min_lump_zeros'), 35 %}

with days as not materialized (
    select
        channel_key,
        local_date,
        interval_minutes,
        energy,
        valid_readings,
        zero_readings,
        peak,
        peak_utc // 60 * 60 as peak_utc,
        zero_quarter_hours
    from {{ ref('ct_scanned_days') }}
    where is_regular and interval_minutes <= 60
    union all
    select
        channel_key,
        local_date,
        min(minutes) as interval_minutes,
        sum(energy) as energy,
        count(energy) as valid_readings,
        count_if(is_missing_zero) as zero_readings,
        {{ caltrack_duck.lump_signs('utc') }}
    from {{ ref('ct_cleaned_readings') }}
    where minutes <= 60
    group by channel_key, local_date
),

zero_days as materialized (
    select * from days
    where zero_readings > 0
),

near_days as materialized (
    select days.* from days
    semi join (select channel_key, local_date + unnest([-1, 0, 1, 2]) as local_date from zero_days) as near
        on days.channel_key = near.channel_key and days.local_date = near.local_date
),

-- The usual reading is that of the day and its neighbours, leaving out the largest of each.
peaks as (
    select
        channel_key,
        local_date as lump_date,
        peak as lump,
        peak_utc as lump_utc,
        greatest(interval_minutes, 15) * 60 as step,
        sum(energy - peak) over around / nullif(sum(greatest(valid_readings - 1, 0)) over around, 0) as usual
    from near_days
    window
        around as (
            partition by channel_key order by local_date
            range between interval 1 day preceding and interval 1 day following
        )
    qualify usual > 0 and lump >= least(3, 0.75 * ({{ min_zeros }} + 1)) * usual
),

slots as (
    select
        peaks.*,
        zero_days.* exclude (channel_key),
        zone_days.day_start + (peaks.lump_utc - zone_days.day_start) % peaks.step as first_slot,
        unnest(range(first_slot, least(zone_days.day_start + zone_days.day_seconds, peaks.lump_utc), peaks.step))
            as slot
    from peaks
    inner join zero_days
        on
            peaks.channel_key = zero_days.channel_key
            and zero_days.local_date between peaks.lump_date - {{ max_days }} and peaks.lump_date
            -- A lump holds about its zeros' worth, which says how far back to look.
            and (peaks.lump_date - zero_days.local_date - 1) * 1440 / zero_days.interval_minutes
            <= 2 * peaks.lump / peaks.usual
    inner join {{ ref('ct_channels') }} as channels on peaks.channel_key = channels.channel_key
    inner join {{ ref('ct_zone_days') }} as zone_days
        on {{ caltrack_duck.zone_date_key('channels.zone_key', 'zero_days.local_date') }} = zone_days.zone_day_key
),

unbroken as (
    select * from slots
    where zero_quarter_hours & {{ caltrack_duck.quarter_hour_bit('slot') }} != 0
    qualify slot + step * row_number() over (partition by channel_key, lump_utc order by slot desc) = lump_utc
),

runs as (
    select
        channel_key,
        lump_utc,
        lump_date,
        lump,
        usual,
        local_date,
        interval_minutes,
        min(slot) // 900 * 900 as first_utc,
        -- Readings finer than a quarter hour share a slot.
        least(any_value(zero_readings), (count(*) * step + 899) // (60 * interval_minutes)) as fine_zeros,
        if(interval_minutes < 15, fine_zeros, count(*)) as zeros
    from unbroken
    group by channel_key, lump_utc, lump_date, lump, usual, local_date, interval_minutes, step
),

lumps as (
    select
        *,
        sum(zeros) over same_lump as all_zeros,
        lump / (all_zeros + 1) as "each"
    from runs
    window same_lump as (partition by channel_key, lump_utc)
    qualify all_zeros >= {{ min_zeros }} and "each" between usual / 2 and usual * 3
),

{% if caltrack_duck.has_grid_events() %}
    -- What a site catches up soon after an event is its rebound. A later lump shows that the meter was out of contact.
    shut_offs as (  -- noqa: ST03
        select * from {{ ref('ct_shut_offs') }}
        where ends_in_rebound or (channel_key, end_utc) not in (select (lumps.channel_key, lumps.lump_utc) from lumps)
    ),
{% endif %}

moves as (
    select channel_key, local_date, lump_utc, first_utc, "each", zeros, interval_minutes, zeros * "each" as moved
    from lumps
    union all
    select distinct
        channel_key,
        lump_date,
        lump_utc,
        lump_utc as first_utc,
        "each",
        0 as zeros,
        0 as interval_minutes,
        "each" - lump as moved
    from lumps
)

select
    channel_key,
    local_date,
    lump_utc,
    min(first_utc) as first_utc,
    any_value("each") as "each",
    cast(sum(zeros) as integer) as zeros,
    cast(sum(zeros * interval_minutes) as integer) as zero_minutes,
    sum(moved) as moved
from moves
{% if caltrack_duck.has_grid_events() %}
    anti join shut_offs on moves.channel_key = shut_offs.channel_key and moves.lump_utc = shut_offs.end_utc
{% endif %}
group by channel_key, local_date, lump_utc
{% if caltrack_duck.has_grid_events() %}
    union all
    select channel_key, local_date, last_utc, first_utc, 0 as "each", zeros, zero_minutes, 0 as moved from shut_offs
{% endif %}

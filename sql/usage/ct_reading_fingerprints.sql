-- One row per channel per block of time: a fingerprint of all that ct_day_scan reads. See macros/resuming.sql.
{{ config(enabled=caltrack_duck.resumes_readings()) }}

with channels as (
    select
        channels.channel_key,
        meters.site_id,
        zones.time_zone,
        hash(meters.site_id, meters.fuel, channels.meter_id) as identity
    from {{ ref('ct_channels') }} as channels
    inner join {{ ref('ct_meters') }} as meters on channels.meter_key = meters.meter_key
    inner join {{ ref('ct_zones') }} as zones on channels.zone_key = zones.zone_key
),

blocks as (
    select
        series.channel_key,
        {{ caltrack_duck.block_first_date('readings.block') }} as first_date,
        {{ caltrack_duck.fingerprint(
            'readings.fingerprint, series.is_wall_clock, series.is_standard_time, series.is_all_bills,'
            ~ ' series.unit_factor, series.is_volume, series.zero_is_missing'
        ) }} as fingerprint
    from {{ ref('ct_raw_blocks') }} as readings
    inner join {{ ref('ct_series') }} as series on {{ caltrack_duck.same_series('series') }}
    where readings.block is not null
    group by all
    union all
    select channel_key, {{ caltrack_duck.from_the_start() }} as first_date, hash(time_zone) as fingerprint
    from channels
)

select
    blocks.*,
    channels.site_id,
    channels.identity
from blocks
inner join channels on blocks.channel_key = channels.channel_key

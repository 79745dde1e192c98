-- One row per channel per day of each run of zero electricity in which a site shut off for a grid event.
-- CalTRACK 2.2.1.4 takes every zero for missing, which would lose the whole of such a site's answer. But a meter that
-- has died must earn nothing, and nor must one that is often idle at that time. So the run starts shortly before an
-- event or in it, ends within a day of one, and has few likes on the days before.
{% set early_hours, late_hours, most_likes = 2, 24, 2 %}

with zero_days as materialized (
    select
        days.channel_key,
        days.local_date,
        days.interval_minutes,
        days.is_regular,
        sites.zone_key,
        sites.program
    from {{ ref('ct_scanned_days') }} as days
    inner join {{ ref('ct_channels') }} as channels on days.channel_key = channels.channel_key
    inner join {{ ref('ct_meters') }} as meters on channels.meter_key = meters.meter_key
    inner join {{ ref('ct_site_programs') }} as sites on meters.site_id = sites.site_id
    where days.zero_readings > 0 and days.interval_minutes <= 60 and sites.program is not null
),

zeros as (
    select zero_days.*, readings.utc, zero_days.interval_minutes as minutes
    from {{ ref('ct_interval_readings') }} as readings
    inner join zero_days on readings.channel_key = zero_days.channel_key and readings.local_date = zero_days.local_date
    where readings.is_missing_zero and zero_days.is_regular
    union all
    select zero_days.*, readings.utc, readings.minutes
    from {{ ref('ct_cleaned_readings') }} as readings
    inner join zero_days on readings.channel_key = zero_days.channel_key and readings.local_date = zero_days.local_date
    where readings.is_missing_zero and not readings.is_overlap and readings.minutes <= 60
),

-- The time that is not zero before a reading is the same throughout a run.
numbered as (
    select
        *,
        utc + 60 * minutes as end_utc,
        cast(end_utc - 60 * sum(minutes) over (partition by channel_key order by utc) as bigint) as run
    from zeros
),

runs as (
    select channel_key, zone_key, program, run, min(utc) as start_utc, max(end_utc) as end_utc
    from numbered
    group by channel_key, zone_key, program, run
),

-- Each event, and its hours on each day before it.
times as (
    select
        events.* replace (
            events.start_utc - 86400 * days.back as start_utc, events.end_utc - 86400 * days.back as end_utc
        ),
        days.back as days_back
    from {{ ref('ct_zone_events') }} as events
    cross join range({{ var('event_lookback_days') }} + 1) as days (back)
),

meetings as (
    select
        runs.channel_key,
        runs.run,
        runs.end_utc,
        times.event_id,
        times.days_back,
        runs.start_utc >= times.start_utc - {{ early_hours }} * 3600 as starts_with_it,
        runs.end_utc - times.end_utc as seconds_after,
        bool_or(times.days_back = 0) over (partition by runs.channel_key, runs.run) as meets_an_event
    from runs
    inner join times
        on
            runs.zone_key = times.zone_key and runs.program = times.program
            and runs.start_utc < times.end_utc and runs.end_utc > times.start_utc
),

likes as (
    select channel_key, event_id, count(distinct days_back) as days
    from meetings
    where not meets_an_event and starts_with_it and seconds_after <= {{ late_hours }} * 3600
    group by channel_key, event_id
),

shut_offs as (
    select
        meetings.channel_key,
        meetings.run,
        meetings.end_utc,
        min(meetings.seconds_after) < greatest({{ var('event_rebound_hours') }}, 1) * 3600 as ends_in_rebound
    from meetings
    left join likes on meetings.channel_key = likes.channel_key and meetings.event_id = likes.event_id
    where meetings.days_back = 0
    group by meetings.channel_key, meetings.run, meetings.end_utc
    having
        bool_or(meetings.starts_with_it and coalesce(likes.days, 0) <= {{ most_likes }})
        and min(meetings.seconds_after) <= {{ late_hours }} * 3600
)

select
    shut_offs.channel_key,
    numbered.local_date,
    shut_offs.end_utc,
    shut_offs.ends_in_rebound,
    min(numbered.utc) as first_utc,
    max(numbered.utc) as last_utc,
    cast(count(*) as integer) as zeros,
    cast(sum(numbered.minutes) as integer) as zero_minutes
from numbered
inner join shut_offs on numbered.channel_key = shut_offs.channel_key and numbered.run = shut_offs.run
group by all

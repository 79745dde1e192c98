-- One row per event of a meter that was removed or added, per channel that it is about: the dates, with an exclusive
-- end, on which that channel was not there and so used nothing. They reach as far as the site's other meters report,
-- and never cover a reading. An event that fits no channel has one row, with no channel_key.

with events as (
    select distinct
        site_id,
        fuel,
        meter_id,
        kind,
        first_date as event_date,
        kind = 'meter_removed' as is_removed
    from {{ ref('ct_events') }}
    where is_of_meter and is_valid
),

channels as (
    select
        channels.*,
        meters.site_id,
        meters.fuel
    from {{ ref('ct_channels') }} as channels
    inner join {{ ref('ct_meters') }} as meters on channels.meter_key = meters.meter_key
    semi join events on meters.site_id = events.site_id
),

readings as (
    select
        channel_key,
        false as is_billed,
        if(is_late, local_date + 1, local_date) as start_date,
        start_date + 1 as end_date,
        energy,
        interval_minutes
    from {{ ref('ct_scanned_days') }}
    anti join {{ ref('ct_stray_days') }} using (channel_key, local_date)
    union all by name
    select channel_key, true as is_billed, start_date, end_date, energy
    from {{ ref('ct_channel_bills') }}
    where has_span
),

spans as (
    select
        channels.*,
        readings.is_billed,
        min(readings.start_date) as first_read,
        max(readings.end_date) as last_read,
        min(readings.end_date) filter (readings.energy != 0) as first_use,
        max(readings.start_date) filter (readings.energy != 0) as last_use,
        min(readings.interval_minutes) as interval_minutes
    from readings
    inner join channels on readings.channel_key = channels.channel_key
    where readings.energy is not null
    group by all
),

sites as (
    select
        site_id,
        min(first_read) as first_read,
        max(last_read) as last_read
    from spans
    group by site_id
),

-- Of several meters, the event is about those whose readings end, or start, nearest to its date.
matches as (
    select
        events.*,
        spans.* exclude (site_id, fuel, meter_id),
        abs(if(events.is_removed, spans.last_read, spans.first_read) - events.event_date) as days_apart
    from events
    left join spans
        on
            events.site_id = spans.site_id
            and events.fuel = spans.fuel
            and coalesce(events.meter_id = spans.meter_id, events.meter_id is null or spans.meter_channels = 1)
            -- Use well beyond the date says that this meter was there.
            and coalesce(
                if(events.is_removed, spans.last_use - events.event_date, events.event_date - spans.first_use), 0
            ) <= {{ var('max_monthly_bill_days') }}
    qualify rank() over (
        partition by events.site_id, events.fuel, events.meter_id, events.kind, events.event_date order by days_apart
    ) = 1
)

select
    matches.site_id,
    matches.fuel,
    matches.kind,
    matches.event_date,
    matches.channel_key,
    matches.meter_key,
    matches.is_billed,
    matches.interval_minutes,
    if(matches.is_removed, greatest(matches.event_date, matches.last_read), sites.first_read) as start_date,
    if(matches.is_removed, sites.last_read, least(matches.event_date, matches.first_read)) as end_date
from matches
left join sites on matches.site_id = sites.site_id
-- One channel cannot be taken out twice, or put in twice.
qualify matches.channel_key is null or row_number() over (
    partition by matches.channel_key, matches.is_billed, matches.kind order by end_date - start_date desc, event_date
) = 1

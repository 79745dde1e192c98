-- One row per meter of the events per day that no such building reads, as with the placeholder 99999.
-- Events have no list for review, and one such reading would reach every baseline and correction near it.
{% set usual_share, most_peak_times, most_day_times = 0.97, 100, 50 %}

with days as not materialized (
    select * from {{ ref('ct_day_scan') }}
    where own_minutes <= 60 and energy != 0
),

usual as (
    select
        channel_key,
        quantile_disc(abs(peak), {{ usual_share }}) as peak,
        quantile_disc(abs(energy), {{ usual_share }}) as energy
    from days
    group by channel_key
)

select distinct
    meters.meter_key,
    days.local_date
from days
inner join usual on days.channel_key = usual.channel_key
inner join {{ ref('ct_hour_channels') }} as channels on days.channel_key = channels.channel_key
inner join {{ ref('ct_event_meters') }} as meters on channels.meter_key = meters.meter_key
where
    abs(days.energy) > {{ most_day_times }} * usual.energy
    -- A generator's largest reading may be next to nothing.
    or days.peak > {{ most_peak_times }} * greatest(usual.peak, usual.energy / days.readings)

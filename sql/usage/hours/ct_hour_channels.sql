-- One row per channel that has readings of an hour or less. A plain one's are its meter's hours as they stand.
with channels as (
    select
        counts.*,
        channels.zone_key,
        max(counts.end_date) over (partition by channels.zone_key) as zone_end_date
    from {{ ref('ct_channel_counts') }} as counts
    inner join {{ ref('ct_channels') }} as channels on counts.channel_key = channels.channel_key
    where counts.min_interval_minutes <= 60
)

select
    channels.channel_key,
    channels.meter_key,
    channels.zone_key,
    channels.first_date,
    channels.end_date,
    -- One phase for a zone keeps its hours consecutive, even where the clock moves by half an hour.
    (86400 - last_day.standard_offset) % 3600 as hour_phase,
    coalesce(spans.needed, 1) as needed,
    spans.channel_key is null and channels.min_interval_minutes = 60 and channels.max_interval_minutes = 60
    {% if caltrack_duck.may_have('events') %}
        and channels.channel_key not in (select absent.channel_key from {{ ref('ct_absent_days') }} as absent)
    {% endif %} as is_plain
from channels
inner join {{ ref('ct_zone_days') }} as last_day
    on {{ caltrack_duck.zone_date_key('channels.zone_key', 'channels.zone_end_date') }} = last_day.zone_day_key
left join {{ ref('ct_channel_spans') }} as spans on channels.channel_key = spans.channel_key and not spans.is_billed

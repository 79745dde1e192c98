-- One row per meter of the grid events per doubt about the readings or the temperatures behind its baselines.
select
    meter_key,
    {{ caltrack_duck.rule('implausible_event_readings', 'none', 'warning') }},
    format(
        'Grid events leave out {} with readings far beyond any other day''s. Look for a placeholder or a changed '
        || 'meter, and load the true readings with --corrects.',
        {{ caltrack_duck.counted('count(*)', 'day') }}
    ) as message,
    count(*) as "value",
    min(local_date) as first_date,
    max(local_date) as last_date
from {{ ref('ct_absurd_event_days') }}
group by meter_key
union all by name
select
    sites.meter_key,
    {{ caltrack_duck.rule('doubtful_event_weather', '2.1.2.7', 'warning') }},
    format(
        'Station "{}" has false or lopsided temperatures on {} near grid events, from {} to {}. The regression and '
        || 'weather baselines use them as given. Correct them, or use another station.',
        stations.station_id,
        {{ caltrack_duck.counted('count(distinct days.local_date)', 'day') }},
        min(days.local_date),
        max(days.local_date)
    ) as message,
    count(distinct days.local_date) as "value",
    min(days.local_date) as first_date,
    max(days.local_date) as last_date
from {{ ref('ct_event_sites') }} as sites
inner join {{ ref('ct_site_stations') }} as stations on sites.site_id = stations.site_id
inner join {{ ref('ct_doubtful_weather_days') }} as days
    on stations.feed_key = days.feed_key and abs(days.local_date - sites.local_date) <= {{ var('event_lookback_days') }}
where sites.reason is null
group by sites.meter_key, stations.station_id

-- One row per feed per day whose mean is likely wrong, though CalTRACK 2.2.2.3 allows it, and by how much it is high.
-- It holds false temperatures, or it is lopsided: like its neighbours, it lacks the cold or the warm part of the day.
-- The better mean is that of its sound hours, less what those hours usually add to a day's mean at this station.
{{ config(meta={'only_with': ['ct_false_temperatures', 'ct_weather_days where is_partial']}) }}
{% set min_error_f, min_degree_days, near_days = 1, 20, 30 %}

with feeds as (
    select * from {{ ref('ct_weather_feeds') }}
    where
        feed_key in (select stretches.feed_key from {{ ref('ct_false_temperatures') }} as stretches)
        or feed_key in (
            select days.feed_key from {{ ref('ct_weather_days') }} as days
            where days.is_partial
            group by days.feed_key
            having count(*) >= 4
        )
),

hours as (
    select
        observations.feed_key,
        if(
            months.spacing = 'daily',
            observations.stamp_date,
            {{ caltrack_duck.stamp_date(caltrack_duck.to_local('observations.utc')) }}
        ) as day_date,
        observations.utc // 3600 % 24 as utc_hour,
        avg(observations.temperature_f) as given_f,
        max(stretches.temperature_f) as false_f,
        avg(stretches.around_f) as around_f
    from {{ ref('ct_weather_observations') }} as observations
    inner join feeds on observations.feed_key = feeds.feed_key
    inner join {{ ref('ct_weather_months') }} as months
        on observations.feed_key = months.feed_key and last_day(observations.stamp_date) = months.month_end
    inner join {{ ref('ct_zone_days') }} as zone_days
        on {{ caltrack_duck.zone_day_key('feeds.zone_key', 'observations.utc') }} = zone_days.zone_day_key
    left join {{ ref('ct_false_temperatures') }} as stretches
        on
            observations.feed_key = stretches.feed_key
            and observations.utc >= stretches.start_utc and observations.utc < stretches.end_utc
    where observations.temperature_f is not null
    group by all
),

days as (
    select
        feed_key,
        day_date,
        avg(given_f) as mean_f,
        count(*) filter (false_f is null) as sound_hours
    from hours
    group by feed_key, day_date
),

-- By calendar month, and over all months for one that has few whole days.
swings as (
    select
        hours.feed_key,
        hours.utc_hour,
        month(hours.day_date) as month_number,
        avg(hours.given_f - days.mean_f) as swing_f
    from hours
    inner join days on hours.feed_key = days.feed_key and hours.day_date = days.day_date
    where days.sound_hours = 24
    group by hours.feed_key, hours.utc_hour, rollup(month_number)
    having count(*) >= 5
),

errors as (
    select
        hours.feed_key,
        hours.day_date as local_date,
        max(hours.false_f) as false_f,
        avg(hours.given_f) - coalesce(
            avg(hours.given_f - coalesce(monthly.swing_f, yearly.swing_f, 0)) filter (hours.false_f is null),
            avg(hours.around_f)
        ) as error_f
    from hours
    inner join days on hours.feed_key = days.feed_key and hours.day_date = days.day_date
    semi join {{ ref('ct_weather_days') }} as used
        on hours.feed_key = used.feed_key and hours.day_date = used.local_date
    left join swings as monthly
        on
            hours.feed_key = monthly.feed_key and hours.utc_hour = monthly.utc_hour
            and month(hours.day_date) = monthly.month_number
    left join swings as yearly
        on hours.feed_key = yearly.feed_key and hours.utc_hour = yearly.utc_hour and yearly.month_number is null
    -- A day with one sound value is a daily mean.
    where days.sound_hours not in (1, 24)
    group by hours.feed_key, hours.day_date
)

select * from errors
window
    near as (
        partition by feed_key order by local_date
        range between interval {{ near_days }} days preceding and interval {{ near_days }} days following
    )
qualify
    false_f is not null
    or (
        abs(error_f) >= {{ min_error_f }}
        and abs(sum(error_f) filter (false_f is null) over near) >= {{ min_degree_days }}
    )

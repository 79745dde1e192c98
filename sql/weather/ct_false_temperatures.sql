-- One row per feed per stretch of observations that no weather could give, though each is a possible temperature:
-- a leap that is undone by another, or a run of 0 °C or 0 °F far from what is on either side. `end_utc` is exclusive.
-- A front can pass within the hour, but it does not pass back.
{% set leap_f, zero_step_f, long_run = 25, 10, 6 %}

with edges as (
    select
        feed_key,
        utc,
        stamp_date,
        temperature_f,
        row_number() over by_time as "position",
        lag(temperature_f) over by_time as last_f,
        utc - lag(utc) over by_time as seconds,
        -- Between daily means, or across a night, twice the change is needed.
        (temperature_f - last_f) * case when seconds <= 3 * 3600 then 1 when seconds <= 2 * 86400 then 0.5 else 0 end
            as change_f
    from {{ ref('ct_weather_observations') }}
    where temperature_f is not null
    window by_time as (partition by feed_key order by utc)
    qualify
        abs(change_f) >= {{ leap_f }}
        or (temperature_f != last_f and (temperature_f in (0, 32) or last_f in (0, 32)))
),

stretches as (
    select
        *,
        lead(utc) over by_time as end_utc,
        lead("position") over by_time - "position" as observations,
        -lead(change_f) over by_time as return_f,
        (last_f + lead(temperature_f) over by_time) / 2 as around_f
    from edges
    window by_time as (partition by feed_key order by utc)
),

months as (
    select feed_key, last_day(local_date) as month_end, avg(temperature_f) as mean_f
    from {{ ref('ct_weather_days') }}
    group by all
)

select
    stretches.feed_key,
    stretches.utc as start_utc,
    stretches.end_utc,
    stretches.temperature_f,
    stretches.around_f
from stretches
inner join months on stretches.feed_key = months.feed_key and last_day(stretches.stamp_date) = months.month_end
where if(
    stretches.temperature_f in (0, 32),
    abs(stretches.change_f + stretches.return_f) / 2
    >= {{ zero_step_f }} * if(stretches.observations >= {{ long_run }}, 0.5, 1),
    stretches.change_f * stretches.return_f > 0
    and least(abs(stretches.change_f), abs(stretches.return_f))
    >= {{ leap_f }} * if(stretches.end_utc - stretches.utc <= 2 * 86400, 1, 2)
    -- The sound hours between two false stretches lie between two leaps too.
    and abs(stretches.temperature_f - months.mean_f) > abs(stretches.around_f - months.mean_f)
)

-- One row per day or bill from which an event's shift is estimated: its own, and those around it.
-- A sample keeps to one side of the project, so that the savings are never taken for a shift.
-- Usage is net of stated adjustments, and masked days are left out.
{{ config(materialized='view') }}

with events as (
    select * from {{ ref('ct_non_routine_events') }}
),

estimated as (
    select
        events.*,
        stations.feed_key,
        greatest({{ var('event_reference_days') }}, events.end_date - events.start_date) as reach
    from events
    inner join {{ ref('ct_site_stations') }} as stations on events.site_id = stations.site_id
    where events.treatment = 'estimate'
),

readings as (
    select meter_key, false as is_bill, local_date as start_date, local_date + 1 as end_date, usage
    from {{ ref('ct_meter_days') }}
    semi join estimated using (meter_key)
    union all
    select meter_key, true as is_bill, start_date, end_date, usage
    from {{ ref('ct_merged_bills') }}
    where not is_unresolved_estimate
),

period_days as (
    select
        estimated.event_key,
        estimated.site_id,
        estimated.feed_key,
        readings.*,
        readings.end_date <= estimated.project_start as is_baseline,
        readings.start_date + cast(unnest(range(readings.end_date - readings.start_date)) as integer) as local_date
    from estimated
    inner join readings on estimated.meter_key = readings.meter_key
    where
        readings.usage is not null
        and (readings.end_date <= estimated.project_start or readings.start_date >= estimated.project_end)
        -- Bills are few, so they reach a year.
        and greatest(estimated.start_date - readings.end_date, readings.start_date - estimated.end_date)
        < greatest(estimated.reach, case when readings.is_bill then 365 end)
),

day_events as (
    select
        period_days.*,
        coalesce(sum(events.stated_per_day), 0) as stated,
        coalesce(bool_or(events.treatment = 'mask'), false) as is_masked,
        coalesce(list(events.event_key) filter (events.treatment = 'estimate'), []) as event_keys
    from period_days
    left join events
        on
            period_days.meter_key = events.meter_key
            and period_days.local_date >= events.start_date and period_days.local_date < events.end_date
    group by all
),

covariates as (
    select
        site_id,
        local_date,
        list(struct_pack(covariate, reading) order by covariate) as readings
    from {{ ref('ct_covariate_days') }}
    semi join estimated using (site_id)
    where covariate is not null and reading is not null
    group by site_id, local_date
)

select
    days.event_key,
    days.is_baseline,
    days.is_bill,
    days.start_date,
    days.end_date - days.start_date as days,
    isodow(days.start_date) as weekday,
    any_value(days.usage) - sum(days.stated) as usage,
    list(weather.temperature_f) filter (weather.temperature_f is not null) as temperatures_f,
    -- An event is listed once for each of its days in the period.
    flatten(list(days.event_keys)) as event_days,
    coalesce(flatten(list(covariates.readings)), []) as covariates,
    {{ caltrack_duck.number_setting('confidence') }} as confidence
from day_events as days
left join {{ ref('ct_weather_days') }} as weather
    on days.feed_key = weather.feed_key and days.local_date = weather.local_date
left join covariates on days.site_id = covariates.site_id and days.local_date = covariates.local_date
group by days.event_key, days.is_baseline, days.is_bill, days.start_date, days.end_date
having
    not bool_or(days.is_masked)
    and {{ caltrack_duck.covers('count(weather.temperature_f)', 'count(*)', 'min_bill_coverage') }}

-- One row per program per time zone per day that a baseline or a placebo can reach.
-- An event is compared with days of its own `day_type`. A holiday has the type of the weekend's last day.
{% set reach = caltrack_duck.placebo_reach_days() + var('event_lookback_days') | int %}

with event_days as (
    select distinct
        zone_key,
        program,
        unnest(range(first_day, last_day + 1)) as day_number
    from {{ ref('ct_zone_events') }}
),

spans as (
    select
        zone_key,
        program,
        min(day_number) - {{ reach }} as first_day,
        max(day_number) + {{ reach }} as last_day
    from event_days
    group by zone_key, program
),

days as (
    select
        zone_key,
        program,
        cast(unnest(range(first_day, last_day + 1)) as integer) as day_number
    from spans
),

dated as (
    select
        *,
        date '1970-01-01' + day_number as local_date
    from days
)

select
    dated.*,
    holidays.local_date is not null as is_holiday,
    case
        when not (is_holiday or {{ caltrack_duck.is_weekend('dated.local_date') }}) then 'workday'
        when not {{ 'true' if var('event_weekend_days_apart') else 'false' }} then 'weekend'
        when is_holiday then {{ caltrack_duck.literal(var('weekend_days') | last | default('weekend') | lower) }}
        else lower(dayname(dated.local_date))
    end as day_type,
    event_days.day_number is not null as has_event
from dated
left join {{ ref('ct_holidays') }} as holidays on dated.local_date = holidays.local_date
left join event_days
    on
        dated.zone_key = event_days.zone_key
        and dated.program = event_days.program
        and dated.day_number = event_days.day_number

-- One row per channel per local day, with its interval. A regular day's sums can be used as they are.
{{ config(materialized='ephemeral') }}

select
    days.* exclude (own_minutes, needs_cleaning),
    varying.longer_minutes,
    coalesce(varying.interval_minutes, days.own_minutes) as interval_minutes,
    -- A day's reading that starts at another hour counts for the day that holds most of it.
    coalesce(varying.interval_minutes, days.own_minutes) = 1440 and days.first_minute > 720 as is_late,
    not days.needs_cleaning and varying.longer_minutes is null as is_regular
from {{ ref('ct_day_scan') }} as days
left join {{ ref('ct_varying_intervals') }} as varying
    on days.channel_key = varying.channel_key and days.local_date = varying.local_date

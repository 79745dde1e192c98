-- One row per day that the daily method fits, with its kind.
{{ config(materialized='view') }}

select
    days.*,
    calendar.is_weekend,
    calendar.is_holiday,
    calendar.is_year_end
from {{ ref('ct_daily_baselines') }} as days
inner join {{ ref('ct_calendar_days') }} as calendar on days.start_date = calendar.local_date

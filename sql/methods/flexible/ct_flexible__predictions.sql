-- One row per fitted flexible analysis per day of its windows.
{{ config(materialized='view') }}

select
    * exclude (day_number, contributions),
    date '1970-01-01' + day_number as start_date,
    1 as days
from {{ ref('ct_flexible_daily_forecasts') }}
{% if caltrack_duck.has_flexible_hours() %}
    union all by name
    {{ caltrack_duck.hour_predictions(ref('ct_flexible_hourly_fits'), ref('ct_flexible_hourly_models')) }}
{% endif %}

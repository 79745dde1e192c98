-- One row per analysis fitted by a flexible method.
{{ config(materialized='view') }}

select * from {{ ref('ct_flexible_daily_models') }}
{% if caltrack_duck.has_flexible_hours() %}
    union all by name
    select * from {{ ref('ct_flexible_hourly_models') }}
{% endif %}

-- One row per flexible analysis per reason that it has no model.
{{ config(materialized='view') }}

select * from {{ ref('ct_flexible_daily_faults') }}
{% if caltrack_duck.has_flexible_hours() %}
    union all by name
    select * from {{ ref('ct_flexible_hourly_faults') }}
{% endif %}

-- One row per flexible analysis of hours per day of its windows: the sums of its used hours, and counts of the others.
{{ config(materialized='view') }}

{{ caltrack_duck.hour_days(ref('ct_flexible_hourly_fits'), 'models, months, contributions') }}

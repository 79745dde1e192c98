-- One row per flexible analysis of hours per reporting day, with its hours if the results show them.
{{ config(materialized='view') }}

select * from {{ ref('ct_flexible_hourly_fits') }}
where not is_baseline

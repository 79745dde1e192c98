-- One row per hourly analysis per reporting day, with its hours if the results show them.
{{ config(materialized='view') }}

select * from {{ ref('ct_hourly_fits') }}
where not is_baseline

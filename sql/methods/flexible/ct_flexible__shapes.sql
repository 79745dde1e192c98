-- One row per flexible analysis of hours per calendar month, with its sums by hour of the day.
{{ config(materialized='view') }}

select
    analysis_key,
    unnest(months, recursive := true) -- noqa: AL03
from {{ ref('ct_flexible_hourly_fits') }}
where len(models) > 0

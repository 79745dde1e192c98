-- One row per corrected participant per calendar month and reporting year.
{{ config(materialized='view') }}

select
    analysis_key,
    reporting_year,
    month_start,
    counterfactual - correction as counterfactual
from {{ ref('ct_corrected_parts') }}

-- One row per meter per bill, whether the utility's or a calendar month of readings.
{{ config(materialized='ephemeral') }}

select
    meter_key,
    start_date,
    end_date,
    usage,
    bills,
    is_unresolved_estimate,
    estimated_days
from {{ ref('ct_merged_bills') }}
union all
select
    meter_key,
    start_date,
    end_date,
    usage,
    1 as bills,
    false as is_unresolved_estimate,
    estimated_days
from {{ ref('ct_calendar_months') }}

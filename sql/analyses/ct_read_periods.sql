-- One row per meter per day or bill whose use is known.
{{ config(materialized='view') }}

select meter_key, local_date as start_date, 1 as days, usage from {{ ref('ct_meter_days') }}
where usage is not null
union all
select meter_key, start_date, cast(end_date - start_date as integer) as days, usage from {{ ref('ct_meter_bills') }}
where usage is not null

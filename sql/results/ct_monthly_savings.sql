-- One row per fuel and method per calendar month (CalTRACK 4.1.1, 4.2.1).
{{ config(alias='monthly_savings', materialized='view') }}

select * exclude (group_column, group_value) from {{ ref('ct_group_months') }}
where group_column is null
order by fuel, method, "month"

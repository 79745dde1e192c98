-- One row per group, fuel and method per calendar month.
{{ config(alias='group_monthly_savings', materialized='view') }}

select * from {{ ref('ct_group_months') }}
where group_column is not null
order by group_column, group_value, fuel, method, "month"

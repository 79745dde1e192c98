-- One row per group, fuel and method per CalTRACK 1.0 measure that some site has.
{{ config(alias='group_weighted_savings', materialized='view') }}

select * from {{ ref('ct_group_means') }}
where group_column is not null
order by group_column, group_value, fuel, method, measure

-- One row per group, fuel and method that has a site to count.
{{ config(alias='group_savings') }}

select * from {{ ref('ct_group_totals') }}
where group_column is not null
order by group_column, group_value, fuel, method

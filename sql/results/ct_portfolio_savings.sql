-- One row per fuel and method that has a site to count (CalTRACK 4.2.1, 4.3.2.5).
{{ config(alias='portfolio_savings') }}

select * exclude (group_column, group_value) from {{ ref('ct_group_totals') }}
where group_column is null
order by fuel, method

-- One row per fuel and method per reporting year.
{{ config(alias='yearly_savings') }}

select * exclude (group_column, group_value) from {{ ref('ct_group_years') }}
where group_column is null
order by fuel, method, reporting_year

-- One row per group, fuel and method per reporting year.
{{ config(alias='group_yearly_savings') }}

select * from {{ ref('ct_group_years') }}
where group_column is not null
order by group_column, group_value, fuel, method, reporting_year

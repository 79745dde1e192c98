-- One row per fuel and method per CalTRACK 1.0 measure that some site has.
{{ config(alias='weighted_savings') }}

select * exclude (group_column, group_value) from {{ ref('ct_group_means') }}
where group_column is null
order by fuel, method, measure

-- One row per group, fuel and method per reporting year and time-of-use period that it has hourly savings in.
{{ config(alias='group_time_of_use_savings') }}

{% if caltrack_duck.has_time_of_use() %}
    select * from {{ ref('ct_group_time_of_use') }}
    where group_column is not null
    order by group_column, group_value, fuel, method, reporting_year, period
{% else %}
    {{ caltrack_duck.no_rows([
        ('group_column group_value fuel unit', 'varchar'),
        ('reporting_year', 'integer'),
        ('period', 'varchar'),
        ('sites', 'bigint'),
    ] + caltrack_duck.hour_table_columns()) }}
{% endif %}

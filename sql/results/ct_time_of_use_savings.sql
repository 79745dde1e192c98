-- One row per fuel and method per reporting year and time-of-use period that the portfolio has hourly savings in.
{{ config(alias='time_of_use_savings') }}

{% if caltrack_duck.has_time_of_use() %}
    select * exclude (group_column, group_value) from {{ ref('ct_group_time_of_use') }}
    where group_column is null
    order by fuel, method, reporting_year, period
{% else %}
    {{ caltrack_duck.no_rows([
        ('fuel unit', 'varchar'),
        ('reporting_year', 'integer'),
        ('period', 'varchar'),
        ('sites', 'bigint'),
    ] + caltrack_duck.hour_table_columns()) }}
{% endif %}

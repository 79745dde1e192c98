-- One row per fuel and method per calendar month, day type and local hour that the portfolio has hourly savings in.
{{ config(alias='portfolio_load_shapes') }}

{% if caltrack_duck.methods_with('hour') %}
    select * exclude (group_column, group_value) from {{ ref('ct_group_shapes') }}
    where group_column is null
    order by fuel, method, "month", day_type, "hour"
{% else %}
    {{ caltrack_duck.no_rows([
        ('fuel unit', 'varchar'),
        ('month', 'integer'),
        ('day_type', 'varchar'),
        ('hour', 'integer'),
        ('sites', 'bigint'),
    ] + caltrack_duck.hour_table_columns(true, true)) }}
{% endif %}

-- One row per group, fuel and method per calendar month, day type and local hour that it has hourly savings in.
{{ config(alias='group_load_shapes') }}

{% if caltrack_duck.methods_with('hour') %}
    select * from {{ ref('ct_group_shapes') }}
    where group_column is not null
    order by group_column, group_value, fuel, method, "month", day_type, "hour"
{% else %}
    {{ caltrack_duck.no_rows([
        ('group_column group_value fuel unit', 'varchar'),
        ('month', 'integer'),
        ('day_type', 'varchar'),
        ('hour', 'integer'),
        ('sites', 'bigint'),
    ] + caltrack_duck.hour_table_columns(true, true)) }}
{% endif %}

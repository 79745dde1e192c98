-- One row per site, fuel and method per calendar month, day type and local hour that it has hourly savings in.
{{ config(alias='site_load_shapes', materialized='view') }}

{% if caltrack_duck.methods_with('hour') %}
    select
        shapes.site_id,
        shapes.fuel,
        shapes.status,
        shapes.unit,
        shapes.month,
        shapes.day_type,
        shapes.hour,
        {{ caltrack_duck.hours_saved('shapes') }},
        shapes.method,
        corrected.counterfactual as corrected_counterfactual,
        corrected.savings as corrected_savings,
        corrected.margin as corrected_uncertainty,
        {{ caltrack_duck.stated_beside(
            'corrected.savings', 'shapes.counterfactual - shapes.observed',
            'corrected.mean_savings', '(shapes.counterfactual - shapes.observed) / shapes.hours'
        ) }}
    from {{ ref('ct_hour_shapes') }} as shapes
    inner join {{ ref('ct_scope_members') }} as members
        on shapes.analysis_key = members.analysis_key and members.scope = 'site'
    left join ({{ caltrack_duck.from_bases('shapes') }}) as corrected
        on
            members.scope_key = corrected.scope_key
            and shapes.month = corrected.month
            and shapes.day_type = corrected.day_type
            and shapes.hour = corrected.hour
    order by shapes.site_id, shapes.fuel, shapes.method, shapes.month, shapes.day_type, shapes.hour
{% else %}
    {{ caltrack_duck.no_rows([
        ('site_id fuel status unit', 'varchar'),
        ('month', 'integer'),
        ('day_type', 'varchar'),
        ('hour', 'integer'),
    ] + caltrack_duck.hour_table_columns(true)) }}
{% endif %}

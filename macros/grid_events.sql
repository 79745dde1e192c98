{% macro has_grid_events() %}
    {{ return(caltrack_duck.has_input('grid_events')) }}
{% endmacro %}

{# How far from its event a placebo day may be. #}
{% macro placebo_reach_days() %}
    {{ return(366) }}
{% endmacro %}

{# With fewer placebos, an event gets no interval. #}
{% macro min_event_placebos() %}
    {{ return(5) }}
{% endmacro %}

{# The occasion that is the event itself. It is a hash, so that every shard of a Spark run gives the same. #}
{% macro event_occasion(event_id) -%}
    md5_number_lower('event ' || {{ event_id }})
{%- endmacro %}

{# An hour that is paid as an event is not paid again as part of a project. These say which are masked for that. #}
{% macro is_grid_event_hour(meter_key, hour_number) -%}
    {%- if caltrack_duck.has_grid_events() -%}
        exists (
            select 1 from {{ ref('ct_grid_masked_hours') }} as masked
            where masked.meter_key = {{ meter_key }} and masked.hour_number = {{ hour_number }}
        )
    {%- else -%}
        false
    {%- endif -%}
{%- endmacro %}

{# The same for a day, or for the days up to an exclusive `end_date`. #}
{% macro has_grid_event(meter_key, date, end_date=none) -%}
    {%- if caltrack_duck.has_grid_events() -%}
        exists (
            select 1 from {{ ref('ct_grid_masked_hours') }} as masked
            where masked.meter_key = {{ meter_key }} and masked.local_date
            {{ '>= ' ~ date ~ ' and masked.local_date < ' ~ end_date if end_date else '= ' ~ date }}
        )
    {%- else -%}
        false
    {%- endif -%}
{%- endmacro %}

{# Student's t for an error that was measured on this many placebos. Null with too few. #}
{% macro event_t(placebos) -%}
    (
        select t_values.t_critical from {{ ref('ct_t_values') }} as t_values
        where t_values.tenths = {{ caltrack_duck.t_row(placebos) }} and {{ placebos }} >= {{ caltrack_duck.min_event_placebos() }}
    )
{%- endmacro %}

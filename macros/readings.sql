{# `expression` if usage has the column, else the constant it would come to. The planner does not see
   that far, and each needless key or aggregate costs a tenth of a pass over the readings. #}
{% macro if_usage_has(column, expression, otherwise) -%}
    {{ expression if column in caltrack_duck.input_columns('usage') else otherwise }}
{%- endmacro %}

{# The columns of ct_stg_usage that can tell one series from another. #}
{% macro series_keys() %}
    {% set columns = caltrack_duck.input_columns('usage') %}
    {% set keys = ['raw_site_id', 'raw_fuel'] %}
    {% for column in ['meter_id', 'unit'] if column in columns %}
        {% do keys.append('raw_' ~ column) %}
    {% endfor %}
    {{ return(keys + (['is_wall_clock'] if 'VARCHAR' in (columns.get('start_time'), columns.get('end_time')) else [])) }}
{% endmacro %}

{# Joins ct_stg_usage, as `readings`, to the series that each row belongs to.
   Where no site has two, the site alone says which, and a join on one text takes half as long. #}
{% macro same_series(series) -%}
    {%- set keys = ['raw_site_id'] if caltrack_duck.has_one_series_a_site() else caltrack_duck.series_keys() %}
    {%- for key in keys %}
        {{ 'and' if not loop.first }} readings.{{ key }} is not distinct from {{ series }}.{{ key }}
    {%- endfor %}
{%- endmacro %}

{% macro has_one_series_a_site() %}
    {% set series = ref('ct_raw_series') %}
    {% if not (execute and adapter.get_columns_in_relation(series)) %}
        {{ return(false) }}
    {% endif %}
    {{ return(run_query('select count(distinct raw_site_id) = count(*) from ' ~ series)[0][0]) }}
{% endmacro %}

{# A reading in the meter's result unit. CalTRACK 2.1.1.3: a volume needs its therm factor, unless it is 0. #}
{% macro energy() -%}
    readings.value * series.unit_factor
    * {{ caltrack_duck.if_usage_has(
        'therm_factor', 'case when series.is_volume and readings.value != 0 then readings.therm_factor else 1 end', 1
    ) }}
{%- endmacro %}

{# CalTRACK 2.2.1.4 and 3.5.2.1. #}
{% macro is_missing_zero() -%}
    coalesce(series.zero_is_missing and readings.value = 0, false)
{%- endmacro %}

{# CalTRACK 2.3.2.1, an aggregate: copies that differ by more than rounding. #}
{% macro is_conflict(value) -%}
    coalesce(max({{ value }}) - min({{ value }}) > 1e-9 * abs(max({{ value }})), false)
{%- endmacro %}

{# CalTRACK 2.3.2.1, an aggregate: the most complete version, or missing if versions conflict. #}
{% macro agreed(value) -%}
    case when not {{ caltrack_duck.is_conflict(value) }} then max({{ value }}) end
{%- endmacro %}

{# Whether a period shares time with another of its partition. #}
{% macro overlaps_another(partition, start, end) -%}
    {%- set ordering = 'partition by ' ~ partition ~ ' order by ' ~ start ~ ', ' ~ end -%}
    coalesce(
        max({{ end }}) over ({{ ordering }} rows between unbounded preceding and 1 preceding) > {{ start }}
        or lead({{ start }}) over ({{ ordering }}) < {{ end }},
        false
    )
{%- endmacro %}

{# Whether a set of minutes, kept as bits, has only those that lie a multiple of `step` from one of its own. #}
{% macro are_spaced_by(step, minutes, member) -%}
    {%- set every_step = (('0' * (step - 1) ~ '1') * (60 // step)) | int(base=2) -%}
    {%- set allowed = '(cast(' ~ every_step ~ ' as bigint) << (' ~ member ~ ' % ' ~ step ~ '))' -%}
    ({{ minutes }} | {{ allowed }}) = {{ allowed }}
{%- endmacro %}

{# Compares a share with its threshold so that exactly 90% is never 89.999...%. #}
{% macro covers(part, whole, setting) -%}
    ({{ part }} >= ({{ whole }}) * {{ var(setting) }} - 1e-9)
{%- endmacro %}

{% macro has_comparison() %}
    {{ return(var('comparison') != 'none' and not var('screen')) }}
{% endmacro %}

{% macro match_columns() %}
    {{ return(caltrack_duck.listed(var('match_on')) if caltrack_duck.has_comparison() else []) }}
{% endmacro %}

{# The baseline is cut into this many equal parts, counted back from its end. #}
{% macro baseline_parts() %}
    {{ return(12) }}
{% endmacro %}

{# What an error is a fraction of: the model's prediction, but never so little that a summer of gas is judged against
   nothing. A row of ct_baseline_traits is in scope. #}
{% macro expected_use(prediction, days) -%}
    greatest({{ prediction }}, 0.1 * {{ days }} * usage_per_day, 1e-9)
{%- endmacro %}

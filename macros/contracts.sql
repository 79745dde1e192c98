{# Screening passes over the projects, and so over what they earn. #}
{% macro has_contracts() %}
    {{ return(caltrack_duck.has_input('contracts') and not var('screen')) }}
{% endmacro %}

{# The last day that is paid for. `settle` gives one, and a run takes all the days that there are. #}
{% macro paid_through() -%}
    date {{ caltrack_duck.literal(var('settle_through', '9999-01-01')) }}
{%- endmacro %}

{# Rounded twice, so that the order of a sum cannot tip half a cent. #}
{% macro cents(amount) -%}
    try_cast(round(try_cast({{ amount }} as decimal(38, 6)), 2) as decimal(18, 2))
{%- endmacro %}

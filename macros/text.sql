{# A setting as a SQL string: whatever it holds stays text. #}
{% macro literal(text) -%}
    '{{ (text | string).replace("'", "''") }}'
{%- endmacro %}

{% macro literal_list(items) -%}
    cast([
        {%- for item in ([items] if items is string else items) -%}
            {{ caltrack_duck.literal(item) }}{{ ', ' if not loop.last }}
        {%- endfor -%}
    ] as varchar[])
{%- endmacro %}

{# A numeric setting that may be unset or infinite. #}
{% macro number_setting(name) -%}
    cast({{ 'null' if var(name, none) is none else caltrack_duck.literal(var(name)) }} as double)
{%- endmacro %}

{# A label without its case, spaces and punctuation, for matching against known spellings. #}
{% macro spelling(text) -%}
    regexp_replace(lower({{ text }}), '[\s_.()-]', '', 'g')
{%- endmacro %}

{# "1 day" or "1,200 days". #}
{% macro counted(number, noun) -%}
    format('{:,} {}', cast({{ number }} as bigint), case when {{ number }} = 1 then '{{ noun }}' else '{{ noun }}s' end)
{%- endmacro %}

{# "on DATE" or "from DATE to DATE". #}
{% macro dates_text(first, last) -%}
    if({{ first }} = {{ last }}, format('on {}', {{ first }}), format('from {} to {}', {{ first }}, {{ last }}))
{%- endmacro %}

{# dbt hands a var over as it was written, and one item may stand for a list of it. #}
{% macro listed(items) %}
    {{ return([items] if items is string or items is number or items is mapping else items or []) }}
{% endmacro %}

{# A result that this run does not compute keeps its columns, given as pairs of names and their type. #}
{% macro no_rows(columns) -%}
    select
        {%- for names, type in columns %}
            {%- for name in names.split() %}
                cast(null as {{ type }}) as "{{ name }}"{{ ',' if not loop.last }}
            {%- endfor %}{{ ',' if not loop.last }}
        {%- endfor %}
    where false
{%- endmacro %}

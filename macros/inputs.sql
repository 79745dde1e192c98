{# Input tables come with whatever optional columns and types their owner gave them.
   These macros look at the table, so that staging pays only for what is there. #}

{% macro input_relation(name) %}
    {% if var(name ~ '_ref', none) %}
        {{ return(ref(var(name ~ '_ref'))) }}
    {% endif %}
    {{ return(source('caltrack_inputs', name)) }}
{% endmacro %}

{# Whether an input that switches a feature on is given. Refs are found before any table can be looked at, so it
   is named in a var: `<table>_ref`, or the list `with_inputs`, which our runner fills from what is stored. #}
{% macro has_input(name) %}
    {{ return(name in caltrack_duck.listed(var('with_inputs', [])) or (var(name ~ '_ref', none) or '') != '') }}
{% endmacro %}

{% macro is_present(relation) %}
    {{ return(execute and adapter.get_relation(relation.database, relation.schema, relation.identifier) is not none) }}
{% endmacro %}

{# Column name to type; empty when the table is absent. Which load a row came from is no part of an input. #}
{% macro input_columns(name) %}
    {% set relation = caltrack_duck.input_relation(name) %}
    {% set types = {} %}
    {% if caltrack_duck.is_present(relation) %}
        {% for column in adapter.get_columns_in_relation(relation) if column.name != 'caltrack_load' %}
            {% do types.update({column.name | lower: column.dtype | upper}) %}
        {% endfor %}
    {% endif %}
    {{ return(types) }}
{% endmacro %}

{# Those of `columns` that the table is not declared to have. #}
{% macro other_columns(name, columns) %}
    {{ return(columns | reject('in', caltrack_duck.input_tables()[name]) | list) }}
{% endmacro %}

{# The message about such columns, in a table that does not keep them. Null if there are none. #}
{% macro unread_columns_message(name, columns, but=[]) -%}
    {%- set unread = caltrack_duck.other_columns(name, columns) | reject('in', but) | list -%}
    {%- set message = 'These columns of ' ~ name ~ ' were not read: ' ~ unread | join(', ') ~ '.' -%}
    cast({{ caltrack_duck.literal(message) if unread else 'null' }} as varchar)
{%- endmacro %}

{% macro optional_input(name) -%}
    {%- if caltrack_duck.input_columns(name) -%}
        {{ caltrack_duck.input_relation(name) }}
    {%- else -%}
        (select 1 as absent where false)
    {%- endif -%}
{%- endmacro %}

{% macro quoted(name) -%}
    "{{ name.replace('"', '""') }}"
{%- endmacro %}

{# pandas turns a column of whole numbers into floats when one is missing. #}
{% macro input_raw_text(columns, name) -%}
    {%- if columns is mapping and columns.get(name) in ('DOUBLE', 'FLOAT') -%}
        regexp_replace(cast({{ caltrack_duck.quoted(name) }} as varchar), '\.0$', '')
    {%- else -%}
        cast({{ caltrack_duck.quoted(name) if name in columns else 'null' }} as varchar)
    {%- endif -%}
{%- endmacro %}

{% macro input_text(columns, name) -%}
    nullif(trim({{ caltrack_duck.input_raw_text(columns, name) }}), '')
{%- endmacro %}

{# One of our own words, however it was typed: "Non-Routine." is non_routine. #}
{% macro input_word(columns, name) -%}
    regexp_replace(rtrim(lower({{ caltrack_duck.input_text(columns, name) }}), '.'), '[\s-]+', '_', 'g')
{%- endmacro %}

{% macro input_is_given(columns, name) -%}
    {%- if name not in columns -%}
        false
    {%- elif columns[name] == 'VARCHAR' -%}
        ({{ caltrack_duck.input_text(columns, name) }} is not null)
    {%- else -%}
        ("{{ name }}" is not null)
    {%- endif -%}
{%- endmacro %}

{# CalTRACK 2.2.1.3: NULL, NaN and the like are missing, as are fill values such as 1e20, whose squares overflow.
   `table` is needed for a column whose numbers can reach a thousand. #}
{% macro input_number(columns, name, table=none) -%}
    {%- if name in columns and columns is mapping and columns[name] == 'VARCHAR' -%}
        {%- set number = caltrack_duck.text_number(name, caltrack_duck.input_relation(table) if table else none) -%}
        list_filter([{{ number }}], lambda given: abs(given) < 1e15)[1]
    {%- elif name in columns -%}
        case when abs(try_cast("{{ name }}" as double)) < 1e15 then try_cast("{{ name }}" as double) end
    {%- else -%}
        cast(null as double)
    {%- endif -%}
{%- endmacro %}

{% macro input_flag(columns, name) -%}
    {%- if name not in columns -%}
        false
    {%- elif columns[name] == 'BOOLEAN' -%}
        coalesce("{{ name }}", false)
    {%- else -%}
        {%- set word = 'lower(' ~ caltrack_duck.input_text(columns, name) ~ ')' -%}
        coalesce(
            regexp_full_match({{ word }}, '{{ caltrack_duck.yes_pattern() }}')
            and not regexp_full_match({{ word }}, '{{ caltrack_duck.no_pattern() }}'),
            false
        )
    {%- endif -%}
{%- endmacro %}

{# Rounded, so that 55 °F given in °C does not land just across the edge of a bin. #}
{% macro input_temperature_f(columns) -%}
    coalesce(
        {{ caltrack_duck.input_number(columns, 'temperature_f') }},
        round({{ caltrack_duck.input_number(columns, 'temperature_c') }} * 1.8 + 32, 10)
    )
{%- endmacro %}

{# Null for NaN, and for a mark of a missing reading such as -9999. #}
{% macro plausible_temperature(column) -%}
    case
        when cast({{ column }} as double) between {{ var('min_temperature_f') }} and {{ var('max_temperature_f') }}
            then cast({{ column }} as double)
    end
{%- endmacro %}

{# A table knows its row order for free; a view has to be counted through on one thread. #}
{% macro input_row_order(name) -%}
    {%- set relation = caltrack_duck.input_relation(name) -%}
    {%- set stored = execute and adapter.get_relation(relation.database, relation.schema, relation.identifier) -%}
    {{ 'rowid' if stored and stored.is_table else 'row_number() over ()' }}
{%- endmacro %}

{% macro is_called_total(id) -%}
    coalesce(regexp_full_match(lower(trim(cast({{ id }} as varchar))), '(grand|sub)?[ -]?totals?:?'), false)
{%- endmacro %}

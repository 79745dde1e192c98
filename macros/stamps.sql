{# A stamp is a time in whole seconds since 1970. With is_wall_clock it counts on a local
   clock, and without it in UTC. Integers keep the session's time zone out of every result. #}

{% macro iso_time_pattern() -%}
    \d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d(\.\d+)?)?)?
{%- endmacro %}

{% macro iso_instant_pattern() -%}
    {{ caltrack_duck.iso_time_pattern() }} ?(Z|UTC|[+-]\d\d(:?\d\d)?)
{%- endmacro %}

{% macro first_possible_date() -%}
    make_date({{ var('min_year') | int }}, 1, 1)
{%- endmacro %}

{% macro first_impossible_date() -%}
    make_date({{ var('max_year') | int if var('max_year', none) else 'year(current_date) + 1' }} + 1, 1, 1)
{%- endmacro %}

{# CalTRACK 2.3.1.2: a time in an impossible year is no time at all. #}
{% macro possible_stamp(moment) -%}
    case
        when
            epoch_us({{ moment }}) >= epoch_us({{ caltrack_duck.first_possible_date() }})
            and epoch_us({{ moment }}) < epoch_us({{ caltrack_duck.first_impossible_date() }})
            then epoch_us({{ moment }}) // 1000000
    end
{%- endmacro %}

{# pandas 2 writes zoned times to Parquet in nanoseconds, which DuckDB calls TIMESTAMPTZ_NS. #}
{% macro is_instant(dtype) %}
    {{ return('TIME ZONE' in dtype or dtype.startswith('TIMESTAMPTZ')) }}
{% endmacro %}

{% macro input_stamp(columns, name) -%}
    {%- set text = caltrack_duck.input_text(columns, name) -%}
    {%- if name not in columns -%}
        cast(null as bigint)
    {%- elif caltrack_duck.is_instant(columns[name]) -%}
        {{ caltrack_duck.possible_stamp('cast(' ~ name ~ ' as timestamptz)') }}
    {%- elif columns[name].startswith(('TIMESTAMP', 'DATE')) -%}
        {{ caltrack_duck.possible_stamp('cast(' ~ name ~ ' as timestamp)') }}
    {%- else -%}
        {%- set seconds = "regexp_replace(" ~ text ~ ", '([ T]\\d\\d?:\\d\\d) ?([ZU+-])', '\\1:00\\2')" -%}
        case
            when regexp_full_match({{ text }}, '{{ caltrack_duck.iso_time_pattern() }}')
                then {{ caltrack_duck.possible_stamp('try_cast(' ~ text ~ ' as timestamp)') }}
            when regexp_full_match({{ text }}, '{{ caltrack_duck.iso_instant_pattern() }}')
                then {{ caltrack_duck.possible_stamp(
                    "try_cast(regexp_replace(" ~ seconds ~ ", ' ?UTC$| ([Z+-])', '\\1') || case when ends_with("
                    ~ text ~ ", 'UTC') then 'Z' else '' end as timestamptz)"
                ) }}
        end
    {%- endif -%}
{%- endmacro %}

{% macro input_is_wall_clock(columns, name) -%}
    {%- if caltrack_duck.is_instant(columns.get(name, '')) -%}
        false
    {%- elif columns.get(name, 'DATE').startswith(('TIMESTAMP', 'DATE')) -%}
        true
    {%- else -%}
        not coalesce(
            regexp_full_match({{ caltrack_duck.input_text(columns, name) }}, '{{ caltrack_duck.iso_instant_pattern() }}'),
            false
        )
    {%- endif -%}
{%- endmacro %}

{# Databases write "no end" as 9999-12-31, or as the last day of some other year that is yet to come. #}
{% macro input_is_endless(columns, name) -%}
    coalesce(
        {{ caltrack_duck.input_stamp(columns, name) }} is null and regexp_matches(
            {{ caltrack_duck.input_text(columns, name) }},
            '^(infinity|9999-|10000-01-01|([3-9]\d|2[1-9])\d\d-12-31|20[3-9]\d-12-31)'
        ),
        false
    )
{%- endmacro %}

{# CalTRACK 2.3.1.1: the first of the month, for a text date whose day does not exist. #}
{% macro input_repaired_stamp(columns, name) -%}
    {%- set text = caltrack_duck.input_text(columns, name) -%}
    {%- if columns.get(name) == 'VARCHAR' -%}
        case
            when regexp_full_match({{ text }}, '\d{4}-\d\d?-\d\d?([ T]00:00(:00)?)?') and try_cast({{ text }} as date) is null
                then {{ caltrack_duck.possible_stamp(
                    "try_cast(regexp_extract(" ~ text ~ ", '^\\d+-\\d+-') || '01' as timestamp)"
                ) }}
        end
    {%- else -%}
        cast(null as bigint)
    {%- endif -%}
{%- endmacro %}

{% macro stamp_date(stamp) -%}
    (date '1970-01-01' + cast(({{ stamp }}) // 86400 as integer))
{%- endmacro %}

{% macro stamp_instant(stamp) -%}
    to_timestamp({{ stamp }})
{%- endmacro %}

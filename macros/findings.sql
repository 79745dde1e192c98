{# A findings model is a `union all by name` of one select per rule. Each select gives its subject
   (site_id, meter_key or analysis_key), one of these two macros, and a message. It may add
   value, limit_value, first_date and last_date, and the `causes` of macros/remedies.sql. #}

{# severity is 'info' for what was done to the data, and 'warning' for what needs review. #}
{% macro rule(code, clause, severity) -%}
    '{{ code }}' as code, '{{ clause }}' as clause, '{{ severity }}' as severity
{%- endmacro %}

{# A finding that decides a status, so that no status lacks its reason. Its code needs a line in macros/remedies.sql. #}
{% macro fault(code, clause, status) -%}
    {{ caltrack_duck.rule(code, clause, 'error') }}, '{{ status }}' as status
{%- endmacro %}

{# The count, first date and last date of the rows that meet a condition, as one struct. #}
{% macro tally(condition, date, weight='1', last_date=none) -%}
    struct_pack(
        n := cast(sum(case when {{ condition }} then {{ weight }} end) as bigint),
        first_date := min(case when {{ condition }} then {{ date }} end),
        last_date := max(case when {{ condition }} then {{ last_date or date }} end)
    )
{%- endmacro %}

{# An aggregate: the tallies of the rows that meet a condition, as one. #}
{% macro total(tally, condition='true') -%}
    {{ caltrack_duck.tally(condition, tally ~ '.first_date', tally ~ '.n', tally ~ '.last_date') }}
{%- endmacro %}

{% macro evidence(tally) -%}
    {{ tally }}.n as "value", {{ tally }}.first_date, {{ tally }}.last_date
{%- endmacro %}

{% macro union_models(names) -%}
    {%- for name in names %}
        select * from {{ ref(name) }}
        {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# CalTRACK 2.2.1.2, over rows with missing_days, first_date, last_date, and the columns of the macro `lacks`. #}
{% macro missing_days_fault() -%}
    {{ caltrack_duck.fault('too_many_missing_days', '2.2.1.2', 'insufficient_data') }},
    format(
        'The baseline, {} to {}, lacks {}, and may lack {{ var("max_missing_days") }}.',
        first_date,
        last_date,
        {{ caltrack_duck.counted('missing_days', 'day') }}
    ) || coalesce(lacks, '') as message,
    causes,
    missing_days as "value",
    {{ var('max_missing_days') }} as limit_value,
    first_date,
    last_date
{%- endmacro %}

{# Numbers that a table holds as text, read as they would be in a file. #}

{# Accountants write (12) or 12- for -12. #}
{% macro signed_text(name) -%}
    regexp_replace(trim(translate("{{ name }}", chr(160) || chr(8239) || '−', '  -')), '^\((.*)\)$|^(.*)-$', '-\1\2')
{%- endmacro %}

{% macro is_spelt(name, mark) -%}
    regexp_full_match(
        {{ caltrack_duck.signed_text(name) }}, {{ caltrack_duck.literal(caltrack_duck.number_pattern(mark)) }}
    )
{%- endmacro %}

{% macro spelt_number(name, mark) -%}
    case
        when {{ caltrack_duck.is_spelt(name, mark) }}
            then try_cast(translate(
                {{ caltrack_duck.signed_text(name) }}, {{ "', ''’', ''" if mark == 'point' else "',. ''’', '.'" }}
            ) as double)
    end
{%- endmacro %}

{# A cell such as 1,234 could have either mark, so the whole column decides: point, comma, mixed or either. The readers
   ask this too. Up to one distinct cell in twenty may have the other mark, and is then no number. In a file whose cells
   are parted by semicolons, `may_be_european`, 1.234 is as doubtful as 1,234. #}
{% macro decimal_mark(name, relation, may_be_european=false) -%}
    (
        select case
            when 20 * least(points, commas) > greatest(points, commas) then 'mixed'
            when commas > points then 'comma'
            when points > 0 or not has_doubt then 'point'
            -- Three decimals in every cell but those that are whole would be a strange way to round.
            when has_small_whole and not {{ may_be_european }} then 'point'
            else 'either'
        end
        from (
            select
                count(*) filter (is_point and not is_comma) as points,
                count(*) filter (is_comma and not is_point) as commas,
                count(*) filter (is_point and regexp_matches(cell, '[,{{ '.' if may_be_european }}]')) > 0 as has_doubt,
                bool_or(regexp_full_match(cell, '[1-9]\d\d?')) as has_small_whole
            from (
                select
                    "{{ name }}" as cell,
                    {{ caltrack_duck.is_spelt(name, 'point') }} as is_point,
                    {{ caltrack_duck.is_spelt(name, 'comma') }} as is_comma
                from (select distinct "{{ name }}" from {{ relation }})
            )
        )
    )
{%- endmacro %}

{# Without a relation, the column is one whose numbers stay below a thousand, so that any mark is a decimal one. #}
{% macro text_number(name, relation) -%}
    {%- if relation is none -%}
        try_cast(replace({{ caltrack_duck.signed_text(name) }}, ',', '.') as double)
    {%- else -%}
        {%- set point, comma = caltrack_duck.spelt_number(name, 'point'), caltrack_duck.spelt_number(name, 'comma') -%}
        case {{ caltrack_duck.decimal_mark(name, relation) }}
            when 'point' then coalesce(try_cast("{{ name }}" as double), {{ point }})
            when 'comma' then {{ comma }}
            -- A file would be refused. In a table, only the cells that could be two numbers are missing.
            else case when {{ point }} != {{ comma }} then null else coalesce({{ point }}, {{ comma }}) end
        end
    {%- endif -%}
{%- endmacro %}

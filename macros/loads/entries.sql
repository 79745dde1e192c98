{# Whether a row of a file holds totals or units. `cells` has each column's expression, and `needed` the kinds of the
   required ones. Such a row is called Total and lacks something, or has no id and no figure that it needs, or has
   neither the time nor the number that it needs. #}
{% macro is_no_entry(cells, key, needed) -%}
    {%- set lacks, figures, kinds = ['false'], [], [] -%}
    {%- for name, kind in needed.items() if name != key -%}
        {%- set cell = "coalesce(trim(cast(" ~ cells.get(name, 'null') ~ " as varchar)), '')" -%}
        {%- if kind == 'text' -%}
            {%- do lacks.append(cell ~ " in ('', '-')") -%}
        {%- else -%}
            {%- do figures.append('not regexp_matches(' ~ cell ~ ", '^-?\\d')") -%}
            {%- do kinds.append(kind) -%}
        {%- endif -%}
    {%- endfor -%}
    (
        {{ caltrack_duck.is_called_total(cells.get(key, 'null')) }} and ({{ (lacks + figures) | join(' or ') }})
        {% if figures %}
            or {{ figures | join(' and ') }}
            and {{ 'true' if 'time' in kinds and 'number' in kinds else cells.get(key, "''") ~ ' is null' }}
        {% endif %}
    )
{%- endmacro %}

{# The first row whose text in this column is a date such as the 30th of February. #}
{% macro impossible_dates(rows, name) -%}
    select place, cell from (select row_number() over () as place, "{{ name }}" as cell from ({{ rows }}))
    where cell != '' and try_cast(regexp_extract(cell, '^[\d-]+') as date) is null
    order by place limit 1
{%- endmacro %}

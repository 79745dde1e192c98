{# The pairs of a purpose and a column that ct_site_values reads. A column that a setting names must be there. #}
{% macro site_columns() %}
    {% set known = (caltrack_duck.input_columns('sites') | list + caltrack_duck.project_columns() | list) | unique | list %}
    {% set wanted = [('contract', 'contract_id')] if caltrack_duck.has_contracts() else [] %}
    {% do wanted.append(('program', 'program')) if caltrack_duck.has_grid_events() else none %}
    {% for purpose, names in [
        ('group by', var('group_by')),
        ('match on', caltrack_duck.match_columns()),
        ('take the pool from', caltrack_duck.pool_column()),
        ('take participants from', var('participant_column', none) or none),
    ] %}
        {% for name in caltrack_duck.listed(names) %}
            {% if execute and not caltrack_duck.column_meant(name, known) %}
                {{ exceptions.raise_compiler_error(
                    'Cannot ' ~ purpose ~ ' "' ~ name ~ '": sites has no such column, and nor has projects. '
                    ~ 'Their columns are: ' ~ known | join(', ') ~ '.'
                ) }}
            {% endif %}
            {% do wanted.append((purpose, name)) %}
        {% endfor %}
    {% endfor %}
    {{ return(wanted) }}
{% endmacro %}

{% macro pool_column() %}
    {{ return((var('pool_column', none) or none) if caltrack_duck.has_comparison() else none) }}
{% endmacro %}

{# The one of `columns` that a user's name for it means, or none. #}
{% macro column_meant(name, columns) %}
    {% set spellings = [name | lower, name | lower | replace(' ', '_') | replace('-', '_')] %}
    {{ return(spellings | select('in', columns) | first | default(none)) }}
{% endmacro %}

{# Screening passes over the projects. #}
{% macro project_columns() %}
    {{ return({} if var('screen') else caltrack_duck.input_columns('projects')) }}
{% endmacro %}

{% macro project_input() -%}
    {{ '(select 1 as absent where false)' if var('screen') else caltrack_duck.optional_input('projects') }}
{%- endmacro %}

{# Whether a site is marked true, yes or 1 in a column. With no column, every site is. #}
{% macro is_marked(site_id, column, purpose) -%}
    {% if column %}
        {{ site_id }} in (
            select marks.site_id from {{ ref('ct_site_values') }} as marks
            where marks.purpose = '{{ purpose }}' and list_has_all(
                ['true', 't', 'yes', 'y', '1', '1.0'], list_transform(marks.given_values, lambda mark: lower(mark))
            )
        )
    {% else %}
        true
    {% endif %}
{%- endmacro %}

{# Whether the setting pool_column lets a site be compared with. #}
{% macro may_be_in_pool(site_id) -%}
    {{ caltrack_duck.is_marked(site_id, caltrack_duck.pool_column(), 'take the pool from') }}
{%- endmacro %}

{# One row per site per named column of `sites` or `projects`: site_id, group_column, group_value, and given_values,
   which are all that its rows say. A value in sites comes before any in projects. A site whose rows disagree has no
   value, and `is_conflict`. With a `purpose`, a column that neither table has is an error; without, it is empty. #}
{% macro site_values(names, purpose=none) -%}
    {%- set tables = {'sites': caltrack_duck.input_columns('sites'), 'projects': caltrack_duck.project_columns()} -%}
    {%- set all_columns = (tables.sites | list + tables.projects | list) | unique | list -%}
    {%- for name in names if purpose and execute and not caltrack_duck.column_meant(name, all_columns) -%}
        {{ exceptions.raise_compiler_error(
            'Cannot ' ~ purpose ~ ' "' ~ name ~ '": sites has no such column, and nor has projects. Their columns are: '
            ~ all_columns | join(', ') ~ '.'
        ) }}
    {%- endfor -%}
    with listed as (
        {% for table, columns in tables.items() %}
            select
                {{ loop.index }} as place,
                {{ caltrack_duck.input_text(columns, 'site_id') }} as site_id,
                unnest({{ caltrack_duck.literal_list(names) }}) as group_column,
                unnest(cast([
                    {% for name in names %}
                        {{ caltrack_duck.input_text(columns | list, caltrack_duck.column_meant(name, columns)) }}
                        {{- ',' if not loop.last }}
                    {% endfor %}
                ] as varchar[])) as given_value
            from {{ caltrack_duck.input_relation('sites') if loop.first else caltrack_duck.project_input() }}
            {{ 'union all' if loop.first }}
        {% endfor %}
    ),

    preferred as (
        select * from listed
        where site_id is not null
        qualify rank() over (partition by site_id, group_column order by given_value is null, place) = 1
    )

    select
        site_id,
        group_column,
        list(distinct given_value order by given_value) filter (given_value is not null) as given_values,
        count(distinct given_value) > 1 as is_conflict,
        if(is_conflict, null, min(given_value)) as group_value
    from preferred
    group by site_id, group_column
{%- endmacro %}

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
            select marks.site_id from ({{ caltrack_duck.site_values([column], purpose) }}) as marks
            where list_has_all(
                ['true', 't', 'yes', 'y', '1', '1.0'], list_transform(marks.given_values, lambda mark: lower(mark))
            )
        )
    {% else %}
        true
    {% endif %}
{%- endmacro %}

{# Whether the setting pool_column lets a site be compared with. #}
{% macro may_be_in_pool(site_id) -%}
    {{ caltrack_duck.is_marked(site_id, var('pool_column', none) if caltrack_duck.has_comparison(), 'take the pool from') }}
{%- endmacro %}

-- One row per site per column of `sites` or `projects` that the run reads for some `purpose`.
-- `given_values` are all that its rows say. A value in sites comes before any in projects. A site whose rows disagree
-- `is_conflict`, and has no `group_value`.
{% set tables = {'sites': caltrack_duck.input_columns('sites'), 'projects': caltrack_duck.project_columns()} %}
{% set wanted = caltrack_duck.site_columns() %}

with listed as (
    {% for table, columns in tables.items() %}
        select
            {{ loop.index }} as place,
            {{ caltrack_duck.input_text(columns, 'site_id') }} as site_id,
            unnest({{ caltrack_duck.literal_list(wanted | map('first') | list) }}) as purpose,
            unnest({{ caltrack_duck.literal_list(wanted | map('last') | list) }}) as group_column,
            unnest(cast([
                {% for purpose, name in wanted %}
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
    purpose,
    group_column,
    list(distinct given_value order by given_value) filter (given_value is not null) as given_values,
    count(distinct given_value) > 1 as is_conflict,
    if(is_conflict, null, min(given_value)) as group_value
from preferred
group by site_id, purpose, group_column

-- One row per row of sites, with what its projects say where it says nothing itself.
-- Their claims add up. Projects that disagree on anything else give no value, as in a run.
with projects as (
    select
        {% for cell in of_projects %}
            {% if columns[loop.index0] == claimed %}
                sum({{ cell }}) as cell_{{ loop.index }},
            {% else %}
                if(count(distinct {{ cell }}) = 1, min({{ cell }}), null) as cell_{{ loop.index }},
            {% endif %}
        {% endfor %}
        {{ project_site }} as project_site
    from (select distinct * from {{ projects }})
    group by project_site
)

select
    {% for name in site_columns if name not in columns %}
        {{ name }},
    {% endfor %}
    {% for name in columns %}
        coalesce({{ of_sites[loop.index0] }}, projects.cell_{{ loop.index }}) as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ source }}
left join projects on {{ site_id }} = projects.project_site

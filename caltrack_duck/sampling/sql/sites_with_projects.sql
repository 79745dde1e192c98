-- One row per row of sites, with what its projects say where it says nothing itself.
-- Their claims add up. Projects that disagree on anything else give no value, as in a run.
with projects as (
    select
        {% for cell in of_projects %}
            if(count(distinct {{ cell }}) = 1, min({{ cell }}), null) as agreed_{{ loop.index }},
        {% endfor %}
        sum({{ claims }}) as claimed,
        {{ project_site }} as project_site
    from (select distinct * from {{ projects }})
    group by project_site
)

select
    {% for name in columns %}
        coalesce({{ of_sites[loop.index0] }}, projects.{{ picks[loop.index0] }}) as {{ name }},
    {% endfor %}
    {{ site_columns }}
from {{ source }}
left join projects on {{ site_id }} = projects.project_site

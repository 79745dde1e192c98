-- One row as in program, with the site's group.
with sites as (
    select
        {{ site_id }} as site_id,
        min({{ group_value }}) as group_value
    from {{ source }}
    group by all
)

select
    program.*,
    coalesce(sites.group_value, {{ blank }}) as group_value
from {{ program }} as program
left join sites on program.site_id = sites.site_id

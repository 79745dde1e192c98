-- One row per site that names a program. `program` is null unless it names just one, and that one has events.
with named as (
    select
        site_id,
        given_values[1] as given_program,
        list_unique(list_transform(given_values, lambda given: lower(given))) > 1 as is_conflict
    from {{ ref('ct_site_values') }}
    where purpose = 'program' and given_values is not null
),

programs as (
    select distinct program from {{ ref('ct_grid_events') }}
    where problem is null
)

select
    named.*,
    sites.zone_key,
    programs.program
from named
inner join {{ ref('ct_sites') }} as sites on named.site_id = sites.site_id
left join programs on lower(named.given_program) = lower(programs.program) and not named.is_conflict

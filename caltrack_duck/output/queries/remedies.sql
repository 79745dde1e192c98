-- One row per reason and remedy for which meters are left out or lack a figure, with the first $most of them.
-- A site with no project is no failure where it serves for comparison or for grid events, so those come last.
with cases as (
    select distinct on (code, remedy, site_id, fuel) * from main.findings
    where remedy is not null or severity = 'error'
    order by code, remedy, site_id, fuel, method, message
)

select
    code,
    remedy,
    min(nullif(clause, 'none')) as clause,
    count(*) as meters,
    list_slice(list({ 'site_id': site_id, 'fuel': fuel, 'message': message } order by site_id, fuel), 1, $most) as cases
from cases
group by code, remedy
order by code = 'no_project', meters desc, code, remedy

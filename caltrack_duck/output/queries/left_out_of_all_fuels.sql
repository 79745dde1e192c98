-- One row per name per reason that sites are not in its sum, with the first of them.
-- A site that is out of every sum is named only under energy.
select
    "name",
    left_out,
    count(*) as sites,
    min(site_id, $most) as site_ids
from (
    select * from main.site_all_fuel_savings
    where left_out is not null
    qualify "name" = 'energy' or not bool_or("name" = 'energy') over (partition by site_id)
)
group by "name", left_out
order by "name" != 'energy', "name", left_out

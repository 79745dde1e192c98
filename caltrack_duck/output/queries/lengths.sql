-- One row per fuel that has stated savings: how long its sites' reporting periods are, and by which methods.
select
    fuel,
    list(distinct method order by method) as methods,
    min(reporting_days) as fewest_days,
    max(reporting_days) as most_days,
    count(*) filter (reporting_days < $year) as short_sites
from main.stated_site_savings
group by fuel

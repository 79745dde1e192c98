-- One row per chosen site, fuel and method per day type and hour of the day.
select
    site_id,
    fuel,
    coalesce(method, 'hourly') as method,
    day_type,
    "hour",
    sum(coalesce(mean_stated_savings, mean_savings) * hours) / sum(hours) as savings
from main.site_load_shapes
where site_id in (select unnest($sites))
group by site_id, fuel, method, day_type, "hour"
order by site_id, fuel, method, day_type, "hour"

-- One row per chosen site, fuel and method per day type and hour of the day.
with shapes as (
    -- Format 1 had one method of hours, and no column to name it. Formats 1 and 2 had no stated savings.
    select * from main.site_load_shapes
    union all by name
    select '' as method, 0e0 as mean_stated_savings where false
)

select
    site_id,
    fuel,
    coalesce(method, 'hourly') as method,
    day_type,
    "hour",
    sum(coalesce(mean_stated_savings, mean_savings) * hours) / sum(hours) as savings
from shapes
where site_id in (select unnest($sites))
group by site_id, fuel, method, day_type, "hour"
order by site_id, fuel, method, day_type, "hour"

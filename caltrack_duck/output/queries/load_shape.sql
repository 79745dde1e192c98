-- One row per fuel and method per day type and hour of the day. Each month counts for the days that a site has in it.
with shapes as (
    -- Format 1 had one method of hours, and no column to name it. Formats 1 and 2 had no stated savings.
    select * from main.portfolio_load_shapes
    union all by name
    select '' as method, '' as basis, 0e0 as mean_stated_savings where false
)

select
    fuel,
    coalesce(method, 'hourly') as method,
    unit,
    day_type,
    "hour",
    coalesce(min(basis), 'standard') as basis,
    sum(coalesce(mean_stated_savings, mean_savings) * hours / sites) / sum(hours / sites) as savings
from shapes
group by fuel, method, unit, day_type, "hour"
order by fuel, method, day_type, "hour"

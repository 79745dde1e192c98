-- One row per fuel and method per calendar month and hour of a weekday.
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
    "month",
    "hour",
    coalesce(basis, 'standard') as basis,
    coalesce(mean_stated_savings, mean_savings) as savings
from shapes
where day_type = 'weekday'
order by fuel, method, "month", "hour"

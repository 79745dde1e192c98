-- One row per fuel and method per day type and hour of the day: in each calendar month, and in all, where `month` is
-- null. Each month counts for the days that a site has in it.
select
    fuel,
    coalesce(method, 'hourly') as method,
    unit,
    day_type,
    "month",
    "hour",
    coalesce(min(basis), 'standard') as basis,
    sum(coalesce(mean_stated_savings, mean_savings) * hours / sites) / sum(hours / sites) as savings
from main.portfolio_load_shapes
group by fuel, method, unit, day_type, "hour", rollup("month")
order by fuel, method, day_type, "month", "hour"

-- One row per meter per placebo date that it is old enough for. In a plan, it takes the place of ct_wanted_analyses.
-- Each is analysed as a pool site is, by its first method. One whose data stops is kept: a program would lose it too.
select
    meters.meter_key,
    'comparison' as "role",
    dates.placebo_date as project_start,
    dates.placebo_date as project_end,
    dates.reporting_days,
    methods.method,
    methods.grain,
    coalesce(methods.place = min(methods.place) over (partition by meters.meter_key), false) as is_requested
from {{ ref('ct_plan_meters') }} as meters
inner join {{ ref('ct_plan_dates') }} as dates on meters.fuel = dates.fuel
inner join {{ ref('ct_meter_methods') }} as methods on meters.meter_key = methods.meter_key
where
    (meters.may_enrol or meters.may_pool)
    and meters.first_placebo <= least(dates.placebo_date, meters.cutoff)
    and coalesce(meters.project_start >= dates.placebo_date + dates.reporting_days, true)

-- One row per meter's event per side of its project: the extra use a day, and the half-width of that figure.
-- `per_day` is null where the event's days are masked.
with estimates as (
    select * from {{ ref('ct_non_routine_estimates') }}
),

sides as (
    select
        *,
        unnest([true, false]) as is_baseline
    from {{ ref('ct_non_routine_events') }}
)

select
    sides.*,
    coalesce(sides.stated_per_day, estimates.per_day) as per_day,
    coalesce(estimates.half_width, 0) as error_per_day,
    estimates.reference_days,
    coalesce(estimates.is_baseline, false) as is_measured_in_baseline,
    -- The span of the event on this side.
    if(sides.is_baseline, sides.start_date, greatest(sides.start_date, sides.project_start)) as side_start,
    if(sides.is_baseline, least(sides.end_date, sides.project_start), sides.end_date) as side_end
from sides
left join estimates on sides.event_key = estimates.event_key
-- A shift that outlasts one side has no days to compare with there, and takes the other side's measure.
qualify row_number() over (
    partition by sides.event_key, sides.is_baseline
    order by estimates.is_baseline != sides.is_baseline, estimates.is_bill
) = 1

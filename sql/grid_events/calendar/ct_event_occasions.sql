-- One row per measured event per time zone per occasion: the event itself, or its hours on a placebo day.
-- Placebos are the nearest days of its type with no event. There are twice as many as are kept, since the calendar
-- alone chooses here, and every shard of a Spark run must choose alike. Events of one shape share their placebos.
with shapes as (
    select * from {{ ref('ct_event_shapes') }}
),

days as (
    select
        *,
        min(day_number) filter (has_event) over (partition by zone_key, program order by day_number desc)
            as next_event_day
    from {{ ref('ct_program_days') }}
),

placebos as (
    select
        shapes.zone_key,
        shapes.program,
        shapes.event_id,
        days.day_number,
        md5_number_lower(concat_ws(' ', 'placebo', shapes.shape, days.day_number, shapes.program)) as occasion
    from shapes
    inner join days as own
        on shapes.zone_key = own.zone_key and shapes.program = own.program and shapes.first_day = own.day_number
    inner join days
        on shapes.zone_key = days.zone_key and shapes.program = days.program and own.day_type = days.day_type
    where
        abs(days.day_number - shapes.first_day) <= {{ caltrack_duck.placebo_reach_days() }}
        and not days.is_holiday
        and coalesce(days.next_event_day > days.day_number + shapes.later_days, true)
    qualify row_number() over (
        partition by shapes.zone_key, shapes.event_id order by abs(days.day_number - shapes.first_day), days.day_number
    ) <= {{ 2 * var('event_placebo_days') }}
)

select
    *,
    true as is_placebo
from placebos
union all
select
    zone_key,
    program,
    event_id,
    first_day as day_number,
    {{ caltrack_duck.event_occasion('event_id') }} as occasion,
    false as is_placebo
from shapes

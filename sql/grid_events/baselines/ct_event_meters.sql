-- One row per electricity meter with hourly or finer readings that takes part in a program or is compared with one.
-- `programs` lists those whose events it is measured on. The meters of a `batch` share that list and a calendar.
-- `first_hour` and `end_hour` span the readings that some baseline can reach.
{% set batch_meters = 512 %}

with intervals as (
    select
        counts.meter_key,
        cast(60 * max(counts.max_interval_minutes) as integer) as interval_seconds,
        24 * (min(counts.first_date) - date '1970-01-01' - 1) as first_hour,
        24 * (max(counts.end_date) - date '1970-01-01' + 1) as end_hour
    from {{ ref('ct_channel_counts') }} as counts
    semi join {{ ref('ct_hour_channels') }} as channels on counts.channel_key = channels.channel_key
    group by counts.meter_key
),

-- Wide enough for any time zone, and for the hours before and after an event.
reach as (
    select
        24 * (min(occasions.day_number) - {{ var('event_lookback_days') }} - 1) + min(shapes.slots[1].clock)
            as first_hour,
        24 * (max(occasions.day_number) + {{ var('event_lookback_days') }} + 2) + max(shapes.slots[-1].clock)
            as end_hour
    from {{ ref('ct_event_occasions') }} as occasions
    inner join {{ ref('ct_event_shapes') }} as shapes
        on occasions.zone_key = shapes.zone_key and occasions.event_id = shapes.event_id
),

meters as (
    select
        meters.meter_key,
        meters.site_id,
        meters.zone_key,
        stations.feed_key,
        sites.program,
        sites.is_conflict,
        intervals.interval_seconds,
        greatest(intervals.first_hour, reach.first_hour) as first_hour,
        least(intervals.end_hour, reach.end_hour) as end_hour
    from {{ ref('ct_meters') }} as meters
    cross join reach
    inner join intervals on meters.meter_key = intervals.meter_key
    left join {{ ref('ct_site_programs') }} as sites on meters.site_id = sites.site_id
    left join {{ ref('ct_site_stations') }} as stations on meters.site_id = stations.site_id
    anti join {{ ref('ct_excluded_meters') }} as excluded
        on meters.meter_key = excluded.meter_key and (excluded.is_own or sites.program is null)
    where meters.fuel = 'electricity'
),

{% if caltrack_duck.has_comparison() %}
    event_days as (
        select * from {{ ref('ct_program_days') }}
        where has_event
    ),

    -- Sites of two programs that call events on the same day cannot stand for each other.
    clashes as (  -- noqa: ST03
        select distinct
            event_days.zone_key,
            event_days.program,
            others.program as other_program
        from event_days
        inner join event_days as others
            on event_days.zone_key = others.zone_key and event_days.day_number = others.day_number
    ),
{% endif %}

roles as (
    select
        meter_key,
        program
    from meters
    where program is not null
    {% if caltrack_duck.has_comparison() %}
        union all
        select
            meters.meter_key,
            programs.program
        from meters
        inner join (select distinct zone_key, program from event_days) as programs
            on meters.zone_key = programs.zone_key
        anti join clashes
            on
                meters.zone_key = clashes.zone_key
                and programs.program = clashes.program
                and meters.program = clashes.other_program
        where meters.is_conflict is not true and {{ caltrack_duck.may_be_in_pool('meters.site_id') }}
    {% endif %}
),

served as (
    select
        meter_key,
        list(program order by program) as programs
    from roles
    group by meter_key
),

numbered as (
    select
        meters.* exclude (is_conflict),
        served.programs,
        -- A meter skips the event days of its own program too, when it is compared with another.
        if(len(served.programs) > 1, meters.program, null) as calendar,
        row_number() over (
            partition by meters.zone_key, calendar, served.programs order by meters.feed_key, meters.meter_key
        ) - 1 as "position"
    from meters
    inner join served on meters.meter_key = served.meter_key
)

select
    * exclude ("position", calendar),
    cast(dense_rank() over (order by zone_key, calendar, programs, "position" // {{ batch_meters }}) as integer)
        as batch,
    cast("position" % {{ batch_meters }} as smallint) as batch_row
from numbered

-- One row per name, fuel and time zone per moment at which a rate starts, or ends with none to follow it.
-- Rows that disagree there give no rate. A time without an offset is on each site's own clock, all year.
{% set series = 'zone_key, "name", fuel' %}

with stamps as materialized (
    select
        rates.name,
        rates.fuel,
        rates.stamp,
        rates.is_wall_clock,
        rates.end_stamp,
        rates.end_is_wall_clock,
        rates.row_order,
        rates.measure,
        rates.rate_per_measure as rate,
        zone_days.*
    from {{ ref('ct_rate_rows') }} as rates
    cross join {{ ref('ct_zones') }} as zones
    inner join {{ ref('ct_zone_days') }} as zone_days
        on {{ caltrack_duck.zone_day_key('zones.zone_key', 'rates.stamp') }} = zone_days.zone_day_key
    where rates.name is not null and rates.fuel is not null
),

instants as (
    select
        *,
        is_wall_clock and stamp between switch_at + offset_before and switch_at + offset_after - 1 as is_skipped,
        if(is_skipped, switch_at, {{ caltrack_duck.to_utc('stamp', 'is_wall_clock', 'false') }}) as utc,
        {{ caltrack_duck.autumn_setback('is_wall_clock', 'false') }} as setback
    from stamps
    -- A row in the hour that spring skips starts when the clocks change, unless a later row does.
    qualify rank() over (partition by {{ series }}, utc order by is_skipped, if(is_skipped, -stamp, 0)) = 1
),

placed as (
    select {{ series }}, utc, setback, end_stamp, end_is_wall_clock, measure, rate
    from ({{ caltrack_duck.place_repeated_hour('instants', series) }}) as repeated
),

spans as (
    select
        placed.*,
        {{ caltrack_duck.to_utc('placed.end_stamp', 'placed.end_is_wall_clock', 'false') }} as first_pass,
        if(first_pass <= placed.utc, first_pass + placed.setback, first_pass) as end_utc
    from placed
    left join {{ ref('ct_zone_days') }} as end_days
        on {{ caltrack_duck.zone_day_key('placed.zone_key', 'placed.end_stamp') }} = end_days.zone_day_key
),

starts as (
    select
        {{ series }},
        utc as start_utc,
        max(rate) - min(rate) > 1e-12 * max(abs(rate)) or min(measure) != max(measure) as is_conflict,
        max(spans.end_utc) as last_end,
        min(measure) as start_measure,
        if(is_conflict or last_end <= utc, null, min(rate)) as start_rate,
        lead(utc) over (partition by {{ series }} order by utc) as next_utc
    from spans
    group by {{ series }}, utc
),

even_days as (
    {{ caltrack_duck.standard_time_series('(select * from stamps where is_wall_clock)', series) }}
)

select
    {{ series }},
    start_utc,
    is_conflict,
    start_measure as measure,
    start_rate as rate,
    -- Files differ by an hour in how they write an end at a change of the clocks.
    last_end > next_utc + 3600 as is_overlap,
    ({{ series }}) in (select ({{ series }}) from even_days) as has_even_days
from starts
union all by name
select
    {{ series }},
    last_end as start_utc
from starts
where last_end > start_utc and coalesce(last_end < next_utc, true)

{# CalTRACK 2.3.3. Except for utc_offset, these need a row of ct_zone_days in scope. #}

{% macro utc_offset(time_zone, utc) -%}
    (epoch_us(timezone({{ time_zone }}, to_timestamp({{ utc }}))) // 1000000 - ({{ utc }}))
{%- endmacro %}

{# The key of ct_zone_days: one dense integer, so that joining to it is an array look-up. #}
{% macro zone_day_key(zone_key, stamp) -%}
    ({{ zone_key }} * 65536 + ({{ stamp }}) // 86400)
{%- endmacro %}

{# The same key, from a date. Joined on the zone and the date apart, a planner may pair every day of a zone first. #}
{% macro zone_date_key(zone_key, local_date) -%}
    {{ caltrack_duck.zone_day_key(zone_key, '(' ~ local_date ~ " - date '1970-01-01') * cast(86400 as bigint)") }}
{%- endmacro %}

{% macro to_local(utc) -%}
    ({{ utc }} + case when {{ utc }} < switch_at then offset_before else offset_after end)
{%- endmacro %}

{# A skipped time moves forward. A repeated time is its first pass; see place_repeated_hour. #}
{% macro wall_to_utc(stamp) -%}
    ({{ stamp }} - case
        when {{ stamp }} < switch_at + greatest(offset_before, offset_after) then offset_before
        else offset_after
    end)
{%- endmacro %}

{% macro to_utc(stamp, is_wall_clock, is_standard_time) -%}
    case
        when not {{ is_wall_clock }} then {{ stamp }}
        when {{ is_standard_time }} then {{ stamp }} - standard_offset
        else {{ caltrack_duck.wall_to_utc(stamp) }}
    end
{%- endmacro %}

{# The date that a stamp stands for. Exports often write a bare date as midnight UTC, or as
   local midnight at a fixed offset, which is an hour early for half the year. #}
{% macro intended_date(stamp, is_wall_clock, local_stamp) -%}
    {{ caltrack_duck.stamp_date(
        'case when ' ~ is_wall_clock ~ ' or ' ~ stamp ~ ' % 86400 = 0 then ' ~ stamp
        ~ ' else ' ~ local_stamp ~ ' + 3600 end'
    ) }}
{%- endmacro %}

{% macro intended_date_in(time_zone, stamp, is_wall_clock) -%}
    {{ caltrack_duck.intended_date(
        stamp, is_wall_clock, stamp ~ ' + ' ~ caltrack_duck.utc_offset("coalesce(" ~ time_zone ~ ", 'UTC')", stamp)
    ) }}
{%- endmacro %}

{# The series whose wall-clock stamps ignore daylight saving: they show all 24 hours once each on
   a spring and on an autumn change day. `stamps` has `series`, stamp, and ct_zone_days' columns. #}
{% macro standard_time_series(stamps, series) -%}
    select {{ series }}
    from (
        select
            {{ series }},
            any_value(offset_after > offset_before) as is_spring,
            count(distinct stamp // 3600) as hours_shown,
            -- Relative to the rest of the day, so that a file loaded twice reads the same.
            count(*) filter (is_changed_hour) / count(distinct stamp) filter (is_changed_hour)
            / (count(*) / count(distinct stamp)) as changed_hour_copies
        from (
            select
                {{ series }},
                stamp,
                offset_before,
                offset_after,
                stamp // 3600 = (switch_at + least(offset_before, offset_after)) // 3600 as is_changed_hour
            from {{ stamps }}
            where is_change_day
        ) as change_day_stamps
        group by {{ series }}, stamp // 86400
    ) as change_days
    where hours_shown = 24 and (is_spring or changed_hour_copies < 1.5)
    group by {{ series }}
    having count(distinct is_spring) = 2
{%- endmacro %}

{# Seconds by which the clock went back on the stamp's day, if it follows daylight saving. #}
{% macro autumn_setback(is_wall_clock, is_standard_time) -%}
    case
        when {{ is_wall_clock }} and not {{ is_standard_time }} and is_change_day
            then greatest(offset_before - offset_after, 0)
        else 0
    end
{%- endmacro %}

{# Decides the repeated autumn hour, for every way in. `rows` has `series`, utc, row_order, switch_at and setback.
   Every second copy of a stamp in that hour is its second pass, by row order. Some files label the second pass an
   hour late, and so show 01:00 once and 02:00 twice: there the earlier copy moves back, and is_late_label says so. #}
{% macro place_repeated_hour(rows, series) -%}
    select *, false as is_late_label from {{ rows }} where setback = 0
    union all
    select * exclude (copies, is_later_copy) replace (
        case
            when utc between switch_at - setback and switch_at - 1 and copies > 1 and is_later_copy then utc + setback
            when is_late_label then utc - setback
            else utc
        end as utc
    )
    from (
        select
            *,
            count(*) over same_stamp as copies,
            -- A file that runs newest first has the later copy first.
            (row_number() over (same_stamp order by row_order) % 2 = 0)
            = (arg_min(row_order, utc) over same_day <= arg_max(row_order, utc) over same_day) as is_later_copy,
            utc between switch_at + setback and switch_at + 2 * setback - 1 and copies = 2 and not is_later_copy
            and count(*) filter (utc between switch_at - setback and switch_at + setback - 1) over same_label = 1
                as is_late_label
        from {{ rows }}
        where setback > 0
        window
            same_stamp as (partition by {{ series }}, utc),
            same_label as (partition by {{ series }}, switch_at, utc % setback),
            same_day as (partition by {{ series }}, switch_at)
    ) as copied
{%- endmacro %}

{# What the readers ask when a file comes with a zone of its own: the seconds to add to each row's stamp to make it UTC.
   `times` has series, row_order and a wall-clock stamp. Only readings `may_be_standard`: people write a tariff
   with 24 hours on every day. #}
{% macro utc_shifts(times, time_zone, first_day, end_day, may_be_standard) -%}
    with zone_days as (
        {{ caltrack_duck.zone_days('(select 0 as zone_key, ' ~ time_zone ~ ' as time_zone)', first_day, end_day) }}
    ),

    stamps as materialized (
        select times.*, zone_days.*
        from {{ times }} as times
        inner join zone_days on {{ caltrack_duck.zone_day_key(0, 'times.stamp') }} = zone_days.zone_day_key
    ),

    instants as (
        select
            stamps.*,
            standard.series is not null and {{ may_be_standard }} as is_standard_time,
            (stamp + 30) // 60 * 60 as minute_stamp,
            {{ caltrack_duck.to_utc('minute_stamp', 'true', 'is_standard_time') }} as utc,
            {{ caltrack_duck.autumn_setback('true', 'is_standard_time') }} as setback
        from stamps
        left join ({{ caltrack_duck.standard_time_series('stamps', 'series') }}) as standard
            on stamps.series = standard.series
    )

    select row_order, utc - minute_stamp as shift, is_standard_time, is_late_label
    from ({{ caltrack_duck.place_repeated_hour('instants', 'series') }})
{%- endmacro %}

{% macro is_weekend(date) -%}
    list_contains(
        list_transform({{ caltrack_duck.literal_list(var('weekend_days')) }}, lambda day_name: lower(day_name)),
        lower(dayname({{ date }}))
    )
{%- endmacro %}

-- One row per distinct bill of a channel, with an exclusive end. A date is null if nothing gives it.
{{ config(meta={'only_with': ['ct_series where is_all_bills or long_readings > 0']}) }}

with given as (
    select
        series.channel_key,
        series.meter_key,
        readings.is_estimated,
        readings.revision,
        {{ caltrack_duck.intended_date_in('zones.time_zone', 'readings.bill_start', 'readings.is_wall_clock') }}
            as start_date,
        {{ caltrack_duck.intended_date_in('zones.time_zone', 'readings.bill_end', 'readings.end_is_wall_clock') }}
            as end_date,
        -- An estimate of zero is corrected by the next bill like any other, so the two must merge.
        {{ caltrack_duck.is_missing_zero() }} and not readings.is_estimated as is_missing_zero,
        case when not is_missing_zero then {{ caltrack_duck.energy() }} end as energy
    from {{ ref('ct_stg_usage') }} as readings
    inner join {{ ref('ct_series') }} as series on {{ caltrack_duck.same_series('series') }}
    inner join {{ ref('ct_zones') }} as zones on series.zone_key = zones.zone_key
    where
        (series.is_all_bills or readings.is_long)
        and readings.is_dated
        -- Implied by the first condition, but known before any reading is scanned.
        and (series.is_all_bills or series.long_readings > 0)
),

versions as materialized (
    {{ caltrack_duck.best_versions('given', 'channel_key, meter_key, start_date, end_date') }}
),

distinct_bills as (
    select * rename (start_date as given_start, end_date as given_end)
    from ({{ caltrack_duck.without_replaced_bills('versions') }})
),

sequenced as (
    select
        *,
        lead(given_start) over by_date as next_start,
        lag(given_end) over by_date as previous_end,
        -- The days between this bill and the next, which may be another account's: 1 if its end is inclusive.
        coalesce(next_start, lead(given_start) over by_meter_date) - given_end as gap_days
    from distinct_bills
    window
        by_date as (partition by channel_key order by coalesce(given_start, given_end), given_end),
        by_meter_date as (partition by meter_key order by given_start, given_end, channel_key)
),

-- A file can join two exports, so each stretch of bills has its own kind of end. One gap of a day shows nothing.
linked as (
    select
        *,
        count_if(gap_days = 1) over same_meter > count_if(gap_days = 0) over same_meter as is_mostly_inclusive,
        case gap_days
            when 0 then false
            when 1 then
                is_mostly_inclusive
                or coalesce(lag(gap_days) over by_date = 1 or lead(gap_days) over by_date = 1, false)
        end as shows_inclusive
    from sequenced
    window
        same_meter as (partition by meter_key),
        by_date as (partition by channel_key order by given_start, given_end)
),

ended as (
    select
        *,
        coalesce(
            last_value(shows_inclusive ignore nulls) over (partition by channel_key order by given_start, given_end),
            is_mostly_inclusive,
            false
        ) as has_inclusive_end
    from linked
),

conventions as (
    select
        channel_key,
        bool_and(day(given_start) = 1) as starts_on_firsts,
        median(coalesce(next_start - given_start, given_end - previous_end)) as usual_days,
        mode(date_diff('month', given_start, next_start) order by given_start) as usual_months
    from sequenced
    group by channel_key
),

dated as (
    select
        ended.*,
        conventions.usual_days,
        meters.is_delivered and ended.given_start is null as is_delivery,
        ended.given_start is null or ended.given_end is null as has_inferred_date,
        coalesce(ended.given_start, ended.previous_end) as start_date,
        coalesce(
            ended.given_end + if(ended.has_inclusive_end, 1, 0),
            ended.next_start,
            case
                when conventions.starts_on_firsts
                    then cast(ended.given_start + to_months(conventions.usual_months) as date)
            end
        ) as end_date
    from ended
    inner join conventions on ended.channel_key = conventions.channel_key
    inner join {{ ref('ct_meters') }} as meters on ended.meter_key = meters.meter_key
),

spanned as (
    select
        *,
        coalesce(
            start_date < end_date
            -- A gap with room for another bill may be a missing row, whose days would pass for savings.
            -- A tank is filled only when it needs to be.
            and not (
                has_inferred_date and not is_delivery
                and end_date - start_date >= usual_days + least(usual_days, {{ var('min_bill_days') }})
            ),
            false
        ) as has_span
    from dated
),

checked as (
    select
        *,
        has_span and {{ caltrack_duck.overlaps_another('channel_key, has_span', 'start_date', 'end_date') }}
            as is_overlap
    from spanned
)

select
    channel_key,
    meter_key,
    start_date,
    end_date,
    has_span,
    has_inclusive_end,
    if(is_revised or is_cancelled, 1, given_rows) as copies,
    is_revised,
    is_cancelled,
    is_estimated,
    is_missing_zero,
    is_conflict,
    is_overlap,
    has_inferred_date,
    case when not is_overlap then energy end as energy
from checked

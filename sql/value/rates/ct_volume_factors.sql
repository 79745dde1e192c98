-- One row per meter and measure per span of days with one therm factor: the kWh in a ccf or a pound.
-- It has only the measures that some rate is in. The first factor holds before its day too, and the last after.
with series as (
    select
        series.*,
        zones.time_zone,
        {{ caltrack_duck.measure_of('units', 'series.fuel') }} as series_measure,
        units.kwh / units.amount as kwh_per_factor
    from {{ ref('ct_series') }} as series
    inner join {{ ref('ct_units') }} as units on {{ caltrack_duck.spelling('series.given_unit') }} = units.spelling
    inner join {{ ref('ct_zones') }} as zones on series.zone_key = zones.zone_key
    where
        series.is_volume
        and (series.fuel, series_measure) in (select (fuel, measure) from {{ ref('ct_rate_rows') }})
),

readings as (
    select
        series.meter_key,
        series.series_measure as measure,
        series.time_zone,
        series.is_wall_clock,
        readings.therm_factor * series.kwh_per_factor as kwh,
        -- A delivery has only its end, and refills what was burnt since the one before.
        coalesce(
            min(readings.bill_start),
            lag(min(readings.bill_end), 1, 0) over (partition by series.meter_key order by min(readings.bill_end))
        ) as stamp
    from {{ ref('ct_stg_usage') }} as readings
    inner join series on {{ caltrack_duck.same_series('series') }}
    where readings.therm_factor is not null and readings.is_dated
    group by
        series.meter_key, series.series_measure, series.time_zone, series.is_wall_clock, kwh,
        coalesce(readings.bill_start, readings.bill_end) // 86400
),

changes as (
    select
        meter_key,
        measure,
        {{ caltrack_duck.intended_date_in('time_zone', 'stamp', 'is_wall_clock') }} as from_date,
        round(avg(kwh), 10) as day_kwh
    from readings
    group by meter_key, measure, from_date
    qualify day_kwh is distinct from lag(day_kwh) over (partition by meter_key, measure order by from_date)
)

select
    meter_key,
    measure,
    day_kwh as kwh,
    if(row_number() over by_date = 1, date '-infinity', from_date) as start_date,
    lead(from_date, 1, date 'infinity') over by_date as end_date
from changes
window by_date as (partition by meter_key, measure order by from_date)

-- One row per row of usage that is a bill, with its dates as given.
{{ config(materialized='ephemeral', meta={'only_with': ['ct_series where is_all_bills or long_readings > 0']}) }}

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

-- One row per series: the readings that share their labels, as typed, and their kind of clock.
-- The first pass over every reading.
{% set columns = caltrack_duck.input_columns('usage') %}
{% set keys = caltrack_duck.series_keys() %}
{% set if_has = caltrack_duck.if_usage_has %}
{% set has_text_times = 'is_wall_clock' in keys %}

with counts as (
    select
        raw_site_id,
        raw_fuel,
        {{ if_has('meter_id', 'raw_meter_id', 'cast(null as varchar)') }} as raw_meter_id,
        {{ if_has('unit', 'raw_unit', 'cast(null as varchar)') }} as raw_unit,
        {{ 'is_wall_clock' if has_text_times else caltrack_duck.input_is_wall_clock(columns, 'start_time') }}
            as is_wall_clock,
        count(*) as readings,
        count(*) - count({{ if_has('end_time', 'nullif(is_dated, false)', 'bill_start') }}) as undated_readings,
        {{ 'count_if(is_repaired and is_dated)' if has_text_times else 0 }} as repaired_readings,
        {{ if_has('end_time', 'count_if(is_long)', 0) }} as long_readings,
        {{ if_has('end_time', 'count_if(has_end)', 0) }} as closed_readings,
        count(stamp) as started_readings,
        {{ if_has('therm_factor', 'count_if(therm_factor is null and "value" != 0)', 0) }}
            as readings_without_factor,
        {{ if_has('therm_factor', 'min(therm_factor)', 'cast(null as double)') }} as min_therm_factor,
        {{ if_has('therm_factor', 'max(therm_factor)', 'cast(null as double)') }} as max_therm_factor,
        {{ if_has('net_metered', 'bool_or(is_net_metered)', 'false') }} as is_net_metered,
        min({{ if_has('end_time', 'case when not is_long then stamp end', 'stamp') }}) as first_short_stamp,
        max({{ if_has('end_time', 'case when not is_long then stamp end', 'stamp') }}) as last_short_stamp
    from {{ ref('ct_stg_usage') }}
    group by {{ keys | join(', ') }}
)

select
    counts.*,
    row_number() over (
        order by counts.raw_site_id, counts.raw_fuel, counts.raw_meter_id, counts.raw_unit, counts.is_wall_clock
    ) as series_key,
    nullif(trim(counts.raw_site_id), '') as site_id,
    nullif(trim(counts.raw_meter_id), '') as meter_id,
    coalesce(fuels.fuel, nullif(lower(trim(counts.raw_fuel)), ''), 'unknown') as fuel,
    fuels.fuel is not null as is_known_fuel,
    fuels.is_heating_only,
    fuels.result_unit,
    coalesce(nullif(trim(counts.raw_unit), ''), fuels.default_unit) as given_unit,
    units.is_volume,
    units.ccf,
    units.kwh / result_units.kwh as unit_factor
from counts
left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('counts.raw_fuel') }} = fuels.spelling
left join {{ ref('ct_units') }} as units
    on
        coalesce(nullif({{ caltrack_duck.spelling('counts.raw_unit') }}, ''), fuels.default_unit) = units.spelling
        and (fuels.is_heating_only or not units.is_volume)
left join {{ ref('ct_units') }} as result_units on lower(fuels.result_unit) = result_units.spelling

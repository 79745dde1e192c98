-- One row per row of usage. Labels stay raw: they are cleaned once per series, not once per reading.
{{ config(materialized='view') }}
{% set columns = caltrack_duck.input_columns('usage') %}

with parsed as (
    select
        {{ caltrack_duck.input_raw_text(columns, 'site_id') }} as raw_site_id,
        {{ caltrack_duck.input_raw_text(columns, 'fuel') }} as raw_fuel,
        {{ caltrack_duck.input_raw_text(columns, 'meter_id') }} as raw_meter_id,
        {{ caltrack_duck.input_raw_text(columns, 'unit') }} as raw_unit,
        {{ caltrack_duck.input_is_wall_clock(columns, 'start_time') }} as is_wall_clock,
        {{ caltrack_duck.input_is_wall_clock(columns, 'end_time') }} as end_is_wall_clock,
        {{ caltrack_duck.input_is_given(columns, 'start_time') }} as has_start,
        {{ caltrack_duck.input_is_given(columns, 'end_time') }} as has_end,
        {{ caltrack_duck.input_stamp(columns, 'start_time') }} as stamp,
        {{ caltrack_duck.input_stamp(columns, 'end_time') }} as end_stamp,
        {{ caltrack_duck.input_repaired_stamp(columns, 'start_time') }} as repaired_start,
        {{ caltrack_duck.input_repaired_stamp(columns, 'end_time') }} as repaired_end,
        {{ caltrack_duck.input_number(columns, 'value', 'usage') }} as "value",
        -- On a stored number, this test lets a scan skip every block that has no negative.
        {{ '"value"' if columns.get('value') == 'DOUBLE' else caltrack_duck.input_number(columns, 'value', 'usage') }}
        < 0 as is_negative,
        {{ caltrack_duck.input_number(columns, 'therm_factor') }} as therm_factor,
        {{ caltrack_duck.input_flag(columns, 'estimated') }} as is_estimated,
        {{ caltrack_duck.input_flag(columns, 'net_metered') }} as is_net_metered,
        {{ caltrack_duck.input_revision(columns) }} as revision,
        {{ caltrack_duck.input_row_order('usage') }} as row_order
    from {{ caltrack_duck.input_relation('usage') }}
),

spanned as (
    select
        *,
        coalesce(stamp, repaired_start) as bill_start,
        coalesce(end_stamp, repaired_end) as bill_end
    from parsed
)

select
    raw_site_id,
    raw_fuel,
    raw_meter_id,
    raw_unit,
    is_wall_clock,
    end_is_wall_clock,
    has_start,
    has_end,
    stamp,
    end_stamp,
    bill_start,
    bill_end,
    "value",
    is_negative,
    is_estimated,
    is_net_metered,
    revision,
    row_order,
    case when therm_factor > 0 then therm_factor end as therm_factor,
    repaired_start is not null or repaired_end is not null as is_repaired,
    -- Two days, less the hour that a clock change can take.
    has_end and coalesce(bill_end - bill_start >= 47 * 3600, false) as is_long,
    -- In the repeated autumn hour, a wall-clock interval ends before it starts.
    case
        when not has_end then bill_start is not null
        when not has_start then bill_end is not null
        else coalesce(bill_end > bill_start - 3600, false)
    end as is_dated
from spanned

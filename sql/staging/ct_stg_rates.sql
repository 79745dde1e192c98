-- One row per row of rates.
{% set columns = caltrack_duck.input_columns('rates') %}

select
    {{ caltrack_duck.input_text(columns, 'name') }} as "name",
    {{ caltrack_duck.input_text(columns, 'fuel') }} as given_fuel,
    {{ caltrack_duck.input_text(columns, 'unit') }} as given_unit,
    {{ caltrack_duck.input_number(columns, 'rate', 'rates') }} as rate,
    {{ caltrack_duck.input_stamp(columns, 'start_time') }} as stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'start_time') }} as is_wall_clock,
    {{ caltrack_duck.input_stamp(columns, 'end_time') }} as given_end,
    {{ caltrack_duck.input_is_wall_clock(columns, 'end_time') }} as end_is_wall_clock,
    {{ caltrack_duck.input_is_given(columns, 'end_time') }}
    and not {{ caltrack_duck.input_is_endless(columns, 'end_time') }} as has_end,
    row_number() over () as row_order
from {{ caltrack_duck.input_relation('rates') }}

-- One row per row of projects; none when screening.
{% set columns = caltrack_duck.project_columns() %}

select
    {{ caltrack_duck.input_text(columns, 'site_id') }} as site_id,
    {{ caltrack_duck.input_is_given(columns, 'start_date') }} as has_start,
    {{ caltrack_duck.input_stamp(columns, 'start_date') }} as start_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'start_date') }} as start_is_wall_clock,
    {{ caltrack_duck.input_is_given(columns, 'end_date') }} as has_end,
    {{ caltrack_duck.input_stamp(columns, 'end_date') }} as end_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'end_date') }} as end_is_wall_clock,
    {{ caltrack_duck.input_text(columns, 'displaces') }} as displaces
from {{ caltrack_duck.project_input() }}

-- One row per row of events; none if there is no such table.
{% set columns = caltrack_duck.input_columns('events') %}

select
    {{ caltrack_duck.input_text(columns, 'site_id') }} as site_id,
    {{ caltrack_duck.input_word(columns, 'kind') }} as kind,
    {{ caltrack_duck.input_stamp(columns, 'date') }} as start_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'date') }} as start_is_wall_clock,
    {{ caltrack_duck.input_is_given(columns, 'end_date') }} as has_end,
    {{ caltrack_duck.input_stamp(columns, 'end_date') }} as end_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'end_date') }} as end_is_wall_clock,
    {{ caltrack_duck.input_is_endless(columns, 'end_date') }} as is_endless,
    {{ caltrack_duck.input_text(columns, 'fuel') }} as given_fuel,
    {{ caltrack_duck.input_text(columns, 'meter_id') }} as meter_id,
    {{ caltrack_duck.input_number(columns, 'adjustment', 'events') }} as adjustment,
    coalesce(lower({{ caltrack_duck.input_text(columns, 'adjustment') }}) != 'nan', false) as has_adjustment,
    {{ caltrack_duck.input_word(columns, 'treatment') }} as given_treatment
from {{ caltrack_duck.optional_input('events') }}

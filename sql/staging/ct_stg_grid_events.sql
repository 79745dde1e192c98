-- One row per row of grid_events. `labels` holds its other columns, as text.
{% set columns = caltrack_duck.input_columns('grid_events') %}
{% set others = caltrack_duck.other_columns('grid_events', columns) %}

select
    {{ caltrack_duck.input_text(columns, 'event_id') }} as event_id,
    {{ caltrack_duck.input_text(columns, 'program') }} as given_program,
    {{ caltrack_duck.input_stamp(columns, 'start_time') }} as start_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'start_time') }} as start_is_wall_clock,
    {{ caltrack_duck.input_stamp(columns, 'end_time') }} as end_stamp,
    {{ caltrack_duck.input_is_wall_clock(columns, 'end_time') }} as end_is_wall_clock,
    {{ caltrack_duck.literal_list(others) }} as label_names,
    cast([
        {% for name in others %}
            {{ caltrack_duck.input_text([name], name) }}{{ ',' if not loop.last }}
        {% endfor %}
    ] as varchar[]) as labels
from {{ caltrack_duck.input_relation('grid_events') }}

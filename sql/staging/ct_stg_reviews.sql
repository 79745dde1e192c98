-- One row per row of reviews; none if there is no such table.
{% set columns = caltrack_duck.input_columns('reviews') %}
{# The apostrophe with which the report and `export` keep a spreadsheet from running text. #}
{% set guard = caltrack_duck.literal("^'('*\\s*[=+@-])") %}

select
    regexp_replace({{ caltrack_duck.input_text(columns, 'site_id') }}, {{ guard }}, '\1') as site_id,
    {{ caltrack_duck.input_text(columns, 'fuel') }} as given_fuel,
    {{ caltrack_duck.input_word(columns, 'code') }} as given_code,
    regexp_replace({{ caltrack_duck.input_word(columns, 'decision') }}, '^(accept|exclude)e?d$', '\1') as decision,
    regexp_replace({{ caltrack_duck.input_text(columns, 'note') }}, {{ guard }}, '\1') as note,
    {% for name in ['first_date', 'last_date', 'decided_on'] %}
        {{ caltrack_duck.input_stamp(columns, name) }} as {{ name }}_stamp,
        {{ caltrack_duck.input_is_wall_clock(columns, name) }} as {{ name }}_is_wall_clock,
    {% endfor %}
    {{ caltrack_duck.input_is_endless(columns, 'last_date') }} as is_endless,
    {{ caltrack_duck.input_is_given(columns, 'first_date') }} = (first_date_stamp is not null)
    and {{ caltrack_duck.input_is_given(columns, 'last_date') }} = (last_date_stamp is not null or is_endless)
    and coalesce(first_date_stamp < last_date_stamp + 86400, true) as has_readable_dates,
    {{ caltrack_duck.input_row_order('reviews') }} as row_order
from {{ caltrack_duck.optional_input('reviews') }}

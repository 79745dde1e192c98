{# The warnings about what some corrections do, one a row. `is_superseded` picks the pairs whose old row goes. #}
{% macro correction_remarks(pairs, is_superseded, table) -%}
    select format(
        'The corrections cover only a part of the time of {} that they supersede, such as site {}''s from {}. '
        || 'The rest of that time now has no usage.',
        {{ caltrack_duck.counted('count(*)', 'row') }}, min(subject), arg_min(old_date, (subject, old_date))
    )
    from (
        select any_value(subject) as subject, any_value(old_date) as old_date from {{ pairs }} where {{ is_superseded }}
        group by old_row having sum(covered_share) < 0.95
    )
    having count(*) > 0
    {% if table.keeps_other_columns %}
        union all
        select format(
            'The new rows of {{ table.name }} leave {} empty, where those that they supersede had a value, as for {}.',
            string_agg(distinct name, ', ' order by name), min(subject)
        )
        from (select subject, unnest(emptied) as name from {{ pairs }} where {{ is_superseded }})
        where name is not null
        having count(*) > 0
    {% endif %}
    {% if table.span_end %}
        union all
        select format(
            'No stored row is near enough to be superseded by {} of the corrections. Site {}''s row of {} stays, and '
            || 'both count. If it should go, load its own file without it, with --reread.',
            {{ caltrack_duck.counted('count(distinct new_row)', 'row') }},
            min(subject),
            arg_min(old_date, (subject, old_date))
        )
        from (
            select * from {{ pairs }} where old_batch < new_batch
            qualify not bool_or(is_replaced) over (partition by new_row)
            and not bool_or(is_replaced) over (partition by old_row)
        )
        where least(old_row, new_row) >= 0
        having count(*) > 0
    {% endif %}
{%- endmacro %}

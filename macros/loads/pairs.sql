{# What `load` asks about stored rows. No model uses the macros of this folder.

   A pair is a row of one of the loads in question (new_row, new_load), and a row of another load (old_row, old_load)
   about the same thing. `subject` is their site or station, and old_date when the old row starts.
     is_replaced    as a correction, the new row supersedes the old
     is_same        they agree
     is_clash       they disagree, and no rule of a run says which is right
     covered_share  how much of the old row's time the new one covers
     old_meter_id   the old row's, if the new one has none
     emptied        the kept columns that only the old row fills; not in usage #}

{# A row of no known load is older than any. #}
{% macro with_batches(pairs, loads) -%}
    select
        pairs.*,
        coalesce(old_loads.batch, 0) as old_batch,
        new_loads.batch as new_batch
    from ({{ pairs }}) as pairs
    inner join {{ loads }} as new_loads on pairs.new_load = new_loads.load_id
    left join {{ loads }} as old_loads on pairs.old_load = old_loads.load_id
{%- endmacro %}

{% macro in_order_of_loads(rows, loads) -%}
    select stored.* from {{ rows }} as stored
    left join {{ loads }} as loads on stored.caltrack_load = loads.load_id
    order by coalesce(loads.batch, 0), stored.rowid
{%- endmacro %}

{# A cell as a run would read it. A time is on the clock of `row_zone`, and a date is its midnight. #}
{% macro settled(columns, name, table, fuels) -%}
    {%- set kind = table.columns[name].value -%}
    {%- set stamp = '(' ~ caltrack_duck.input_stamp(columns, name) ~ ')' -%}
    {%- set is_wall_clock = '(' ~ caltrack_duck.input_is_wall_clock(columns, name) ~ ')' -%}
    {%- if name in ('temperature_c', 'temperature_f') -%}
        round({{ caltrack_duck.input_temperature_f(columns) }}, 6)
    {%- elif kind == 'time' and name.endswith('date') -%}
        epoch_us({{ caltrack_duck.intended_date_in('row_zone', stamp, is_wall_clock) }}) // 1000000
    {%- elif kind == 'time' and columns.get(name) == 'VARCHAR' -%}
        {{ stamp }} + if({{ is_wall_clock }}, 0, {{ caltrack_duck.utc_offset("coalesce(row_zone, 'UTC')", stamp) }})
    {%- elif kind == 'time' -%}
        {{ stamp }}
    {%- elif kind == 'number' -%}
        {{ caltrack_duck.input_number(columns, name) }}
    {%- elif name in table.words.split() -%}
        {%- set word = caltrack_duck.spelling(caltrack_duck.input_text(columns, name)) -%}
        coalesce((select map(list(spelling), list(fuel)) from {{ fuels }})[{{ word }}], {{ word }})
    {%- else -%}
        {{ caltrack_duck.input_text(columns, name) }}
    {%- endif -%}
{%- endmacro %}

{# The pairs of any table but usage. `table` is its declaration, and `zones` has each id's time zone. #}
{% macro keyed_pairs(rows, columns, loads, zones, fuels, table, ledger) -%}
    {%- set keys = table.row_key.split() -%}
    {%- set times = [] -%}
    {%- for name, kind in table.columns.items() if kind.value == 'time' -%}
        {%- do times.append(name) -%}
    {%- endfor -%}
    {%- set start = keys | select('in', times) | first | default(none) -%}
    {%- set ours = ['caltrack_row', 'caltrack_load', 'caltrack_superseded_by'] -%}
    {%- set others = columns | reject('in', table.columns) | reject('in', ours) | list -%}
    with read as not materialized (
        select
            caltrack_row,
            caltrack_load,
            caltrack_batch,
            {{ 'caltrack_superseded_by' if 'caltrack_superseded_by' in columns else 'null' }} as superseded_by,
            {% for name in table.columns %}
                {% if name in times[1:2] and name.endswith('date') %}
                    {# With no end, it ends on the day that it starts. #}
                    if(
                        {{ caltrack_duck.input_is_given(columns, name) }},
                        coalesce({{ caltrack_duck.settled(columns, name, table, fuels) }}, cast(1e10 as bigint)),
                        {{ caltrack_duck.settled(columns, times[0], table, fuels) }}
                    )
                {% else %}
                    {{ caltrack_duck.settled(columns, name, table, fuels) }}
                {% endif %} as "{{ name }}",
            {% endfor %}
            {% if start and not start.endswith('date') %}
                row_zone,
                case
                    when not {{ caltrack_duck.input_is_wall_clock(columns, start) }}
                        then {{ caltrack_duck.input_stamp(columns, start) }}
                end as instant,
            {% endif %}
            cast([
                {% for name in others %}
                    {{ caltrack_duck.input_text(columns, name) }},
                {% endfor %}
            ] as varchar[]) as other_cells
        from (
            select
                stored.*,
                coalesce(own.time_zone, shared.time_zone) as row_zone,
                coalesce(loads.batch, 0) as caltrack_batch
            from {{ rows }} as stored
            left join {{ ledger }} as loads on stored.caltrack_load = loads.load_id
            left join {{ zones }} as own on trim(stored.{{ table.key }}) = own.{{ table.key }}
            inner join {{ zones }} as shared on shared.{{ table.key }} = ''
        )
    )

    select
        new.caltrack_row as new_row,
        new.caltrack_load as new_load,
        old.caltrack_row as old_row,
        old.caltrack_load as old_load,
        new.{{ table.key }} as subject,
        {{ caltrack_duck.stamp_date('old."' ~ start ~ '"') if start else 'cast(null as date)' }} as old_date,
        {% if table.span_end %}
            {{ caltrack_duck.span_match(table, start) }},
        {% else %}
            true as is_keyed_alike,
            true as is_replaced,
        {% endif %}
        is_keyed_alike
        {% for name, kind in table.columns.items() if name not in keys %}
            {# A number that one of them lacks is no disagreement, and nor is a column that is only kept. #}
            and coalesce(
                old."{{ name }}" = new."{{ name }}",
                {{ 'true' if kind.value == 'number' else 'old."' ~ name ~ '" is not distinct from new."' ~ name ~ '"' }}
            )
        {% endfor %}
        {% for name in others %}
            and coalesce(old.other_cells[{{ loop.index }}] = new.other_cells[{{ loop.index }}], true)
        {% endfor %} as is_same,
        is_keyed_alike and not is_same as is_clash,
        cast([
            {% for name in others %}
                case
                    when old.other_cells[{{ loop.index }}] is not null and new.other_cells[{{ loop.index }}] is null
                        then {{ caltrack_duck.literal(name) }}
                end,
            {% endfor %}
        ] as varchar[]) as emptied,
        1e0 as covered_share,
        cast(null as varchar) as old_meter_id
    from read as old
    inner join (select * from read where caltrack_load in {{ loads }}) as new
        on
            old.{{ table.key }} = new.{{ table.key }}
            {% for name in keys[1:] if not table.span_end or (name in table.required and name != start) %}
                and old."{{ name }}" {{ '=' if name in table.required else 'is not distinct from' }} new."{{ name }}"
            {% endfor %}
    where
        old.caltrack_load is distinct from new.caltrack_load
        {% if start and not start.endswith('date') %}
            {# The autumn hour comes twice. And an instant is no time on a clock that is not known. #}
            and (
                old.instant is not distinct from new.instant
                or ((old.instant is null or new.instant is null) and new.row_zone is not null)
            )
        {% endif %}
{%- endmacro %}

{# A correction may move a span. It is of the earlier rows that start when it does, or else of the nearest that it
   overlaps or touches, or whose numbers it repeats. A part of the key that one of them leaves out may be any. #}
{% macro span_match(table, start) -%}
    {%- set optional, end = table.row_key.split() | reject('in', table.required) | list, table.span_end -%}
    {% for name in optional %}
        old."{{ name }}" is not distinct from new."{{ name }}" and
    {% endfor %}
    coalesce(old."{{ start }}" = new."{{ start }}", false) as is_keyed_alike,
    {% for name in optional %}
        coalesce(old."{{ name }}" = new."{{ name }}", true) and
    {% endfor %}
    coalesce(old.superseded_by = new.caltrack_load, true)
    and old.caltrack_batch < new.caltrack_batch
    and coalesce(
        old."{{ start }}" <= new."{{ end }}" + 86400 and new."{{ start }}" <= old."{{ end }}" + 86400
        {% for name, kind in table.columns.items() if kind.value == 'number' %}
            or old."{{ name }}" = new."{{ name }}"
        {% endfor %},
        -- A date that could not be read is what needs correcting.
        old."{{ start }}" is null
    ) as is_near,
    case
        when is_near and is_keyed_alike then -1
        when is_near
            then coalesce(abs(old."{{ start }}" - new."{{ start }}") + abs(old."{{ end }}" - new."{{ end }}"), 1e11)
    end as distance,
    coalesce(distance = min(distance) over (partition by new.caltrack_row), false) as is_replaced
{%- endmacro %}

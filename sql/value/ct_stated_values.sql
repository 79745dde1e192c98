-- One row as in ct_stated, in total or by month, per name of its fuel's rates. With grid events, also one per name of
-- the electricity rates for each program's season and each participant's, which have a `program`.
select
    parts.scope,
    parts.span,
    parts.site_id,
    parts.group_column,
    parts.group_value,
    parts.month,
    priced.name,
    parts.fuel,
    cast(null as varchar) as program,
    cast(sum(priced.sites) as bigint) as sites,
    {{ caltrack_duck.whole_sum('priced.value') }} as "value",
    {{ caltrack_duck.added_margins('priced.load_rate * parts.uncertainty') }} as uncertainty,
    priced.unit,
    first(parts.basis order by parts.uncertainty desc nulls last, parts.place) as basis,
    bool_or(priced.is_coarse) as is_coarse
from {{ ref('ct_stated_parts') }} as parts
inner join {{ ref('ct_values') }} as priced
    on {{ caltrack_duck.same_total('parts', 'priced') }} and parts.figures = priced.figures
group by all
{% if caltrack_duck.has_grid_events() %}
    union all by name
    select * from {{ ref('ct_stated_event_values') }}
{% endif %}

-- One row per site, group and portfolio per name: the stated figures of all its fuels, added up.
-- Each fuel's margin is the stated one, scaled by the part of its meters' squared margins that is in the sum.
{% set keys = 'scope, site_id, group_column, group_value' %}

with meters as (
    select
        meters.* exclude (site_id),
        meters.site_id as member_site,
        meters.left_out is null as is_summed,
        members.scope_key,
        -- A switch to electricity shows how well the new plant works.
        switches.is_displaced
    from {{ ref('ct_netted_meters') }} as meters
    inner join {{ ref('ct_scope_members') }} as members on meters.analysis_key = members.analysis_key
    left join {{ ref('ct_switches') }} as switches
        on
            meters.analysis_key = switches.analysis_key and meters.name = 'energy' and meters.left_out is null
            and switches.is_displaced = (meters.fuel != 'electricity')
    where members.is_stated
),

parts as (
    select * from {{ ref('ct_stated_parts') }}
    where span = 'total'
),

scaled as (
    select
        scope_key,
        "name",
        case
            when count(margin) filter (is_summed) = count(*) filter (is_summed)
                then sqrt(coalesce(sum(pow(margin, 2)) filter (is_summed) / nullif(sum(pow(uncertainty, 2)), 0), 0))
        end as scale
    from meters
    group by scope_key, "name"
    having bool_or(is_summed)
),

margins as (
    select
        row({{ keys }}, scaled.name) as total,
        {{ caltrack_duck.added_margins('parts.uncertainty * scaled.scale') }} as uncertainty
    from scaled
    inner join parts on scaled.scope_key = parts.scope_key
    group by all
),

sums as (
    select
        {{ keys }},
        meters.name,
        row({{ keys }}, meters.name) as total,
        count(distinct meters.member_site) filter (meters.is_summed) as sites,
        count(distinct meters.member_site) filter (not meters.is_summed) as left_out_sites,
        sum(meters.value) filter (meters.is_summed) as "value",
        any_value(meters.value_unit) as unit,
        max(meters.days) filter (meters.is_summed) as days,
        min(meters.left_out) as left_out,
        sum(meters.value) filter (meters.is_displaced) as displaced,
        -sum(meters.value) filter (not meters.is_displaced) as added,
        sqrt(sum(pow(meters.margin, 2)) filter (not meters.is_displaced)) as added_margin
    from meters
    inner join parts on meters.scope_key = parts.scope_key
    group by all
)

select
    sums.* exclude (total, displaced, added, added_margin),
    margins.uncertainty,
    case when sums.displaced > 0 and sums.added > greatest(sums.added_margin, 0) then sums.displaced / sums.added end
        as displaced_per_kwh_added
from sums
left join margins on sums.total is not distinct from margins.total

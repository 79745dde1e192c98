-- One row per program's season, and per participant's, per name of the electricity rates: what its events are worth.
-- A season's margin is priced at its events' mean rates, each of which counts for its own margin.
with priced as (
    select
        priced.* exclude ("value"),
        events.program,
        events.basis,
        if(events.basis = 'corrected', priced.corrected_value, priced.value) as "value"
    from {{ ref('ct_priced_events') }} as priced
    inner join {{ ref('ct_stated_site_events') }} as events
        on priced.site_id = events.site_id and priced.event_id = events.event_id
),

event_rates as (
    select event_id, "name", abs(sum(gross_value) / nullif(sum(gross), 0)) as rate from priced
    group by event_id, "name"
),

margins as (
    select
        events.program,
        event_rates.name,
        any_value(seasons.uncertainty) * sum(event_rates.rate * events.uncertainty) / nullif(sum(events.uncertainty), 0)
            as uncertainty
    from event_rates
    inner join {{ ref('ct_stated_events') }} as events on event_rates.event_id = events.event_id
    inner join {{ ref('ct_stated_events') }} as seasons on events.program = seasons.program and seasons.scope = 'season'
    group by events.program, event_rates.name
),

sums as (
    select
        program,
        "name",
        unit,
        basis,
        site_id,
        count(distinct site_id) as sites,
        {{ caltrack_duck.whole_sum('"value"') }} as "value"
    from priced
    group by program, "name", unit, basis, rollup(site_id)
)

select
    sums.*,
    if(sums.site_id is null, 'portfolio', 'site') as "scope",
    'total' as span,
    'electricity' as fuel,
    false as is_coarse,
    if(sums.site_id is null and sums.value is not null, margins.uncertainty, null) as uncertainty
from sums
left join margins on sums.program = margins.program and sums.name = margins.name

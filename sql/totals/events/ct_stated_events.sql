-- One row per total of a program's grid events: its season, a group of its events, one event, or one site's season.
-- One site's use varies too much for an interval.
with programs as (
    select distinct program, basis from {{ ref('ct_stated_site_events') }}
),

totals as (
    select
        if(group_column is null, 'season', 'group') as "scope",
        * exclude (called),
        called as events_called
    from {{ ref('ct_event_seasons') }}
    where baseline = {{ caltrack_duck.literal(var('event_baseline')[0]) }}
    union all by name
    select
        *,
        'event' as "scope",
        1 as events_called,
        if(savings is null, 0, 1) as events
    from {{ ref('ct_event_totals') }}
    where is_primary
)

select
    totals.scope,
    totals.program,
    totals.group_column,
    totals.group_value,
    totals.event_id,
    cast(null as varchar) as site_id,
    totals.events_called,
    totals.events,
    totals.hours,
    totals.observed + if(programs.basis = 'corrected', totals.corrected_savings, totals.savings) as counterfactual,
    totals.observed,
    if(programs.basis = 'corrected', totals.corrected_uncertainty, totals.uncertainty) as uncertainty,
    coalesce(programs.basis, 'standard') as basis
from totals
left join programs on totals.program = programs.program
union all by name
select
    'site' as "scope",
    program,
    site_id,
    count(*) as events_called,
    count(observed) as events,
    sum(hours) filter (observed is not null) as hours,
    sum(counterfactual) filter (observed is not null) as counterfactual,
    sum(observed) as observed,
    basis
from {{ ref('ct_stated_site_events') }}
group by program, site_id, basis

-- One row per participant per grid event, by the first baseline asked for: its stated figure.
-- A program takes the corrected figures only if each of its measured events has them, so that its parts add up.
with events as (
    select
        *,
        count(corrected_savings) over season = greatest(count(savings) over season, 1) as is_corrected
    from {{ ref('ct_event_totals') }}
    where is_primary
    window season as (partition by program)
)

select
    events.program,
    sites.site_id,
    sites.event_id,
    sites.place,
    sites.local_date,
    sites.hours,
    sites.reason,
    if(events.is_corrected, 'corrected', 'standard') as basis,
    if(events.is_corrected, corrections.fraction * sites.size, 0) + sites.counterfactual as counterfactual,
    if(sites.counterfactual is null, null, sites.observed) as observed
from {{ ref('ct_event_site_savings') }} as sites
inner join events on sites.event_id = events.event_id and sites.place = events.place
left join {{ ref('ct_event_corrections') }} as corrections
    on {{ caltrack_duck.event_occasion('sites.event_id') }} = corrections.occasion and sites.place = corrections.place

-- One row per event and baseline.
{{ config(alias='portfolio_event_savings', enabled=caltrack_duck.has_grid_events()) }}

with rebounds as (
    select
        event_id,
        place,
        sum(rebound) as rebound
    from {{ ref('ct_event_site_savings') }}
    group by event_id, place
)

select
    totals.event_id,
    totals.program,
    totals.baseline,
    totals.is_auto,
    totals.is_primary,
    {{ caltrack_duck.stamp_instant('totals.start_utc') }} as start_time,
    {{ caltrack_duck.stamp_instant('totals.end_utc') }} as end_time,
    totals.local_date,
    totals.temperature_f,
    totals.participants,
    totals.sites,
    totals.observed,
    totals.counterfactual,
    totals.savings,
    totals.uncertainty,
    totals.savings / totals.hours as savings_kw,
    rebounds.rebound,
    totals.placebos,
    totals.pool_sites,
    totals.counterfactual + totals.correction as corrected_counterfactual,
    totals.corrected_savings,
    totals.corrected_uncertainty,
    epoch_ms(totals.start_clock * 1000) as local_start_time,
    epoch_ms(totals.end_clock * 1000) as local_end_time,
    totals.time_zone,
    totals.labels
from {{ ref('ct_event_totals') }} as totals
left join rebounds on totals.event_id = rebounds.event_id and totals.place = rebounds.place
order by totals.program, totals.start_utc, totals.event_id, totals.place

-- One row per event, baseline, and hour of the event or of its rebound.
{{ config(alias='portfolio_event_hourly_savings', enabled=caltrack_duck.has_grid_events()) }}

with hours as (
    select
        event_id,
        place,
        is_rebound,
        start_utc,
        end_utc,
        count(*) as sites,
        sum(observed / hours) as observed_kw,
        sum(counterfactual / hours) as counterfactual_kw,
        -- The counterfactual with an export counted as use.
        sum(abs(counterfactual)) as gross,
        sum(abs(counterfactual) / hours) as gross_kw
    from {{ ref('ct_event_site_hours') }}
    where observed is not null and counterfactual is not null
    group by event_id, place, is_rebound, start_utc, end_utc
)

select
    hours.event_id,
    totals.baseline,
    totals.is_auto,
    totals.is_primary,
    {{ caltrack_duck.stamp_instant('hours.start_utc') }} as start_time,
    {{ caltrack_duck.stamp_instant('hours.end_utc') }} as end_time,
    hours.is_rebound,
    hours.sites,
    hours.observed_kw,
    hours.counterfactual_kw,
    hours.counterfactual_kw - hours.observed_kw as savings_kw,
    -- The event's correction is shared among its hours as the baseline is.
    if(hours.is_rebound, null, savings_kw + totals.correction * hours.gross_kw / nullif(sum(hours.gross) over event, 0))
        as corrected_savings_kw
from hours
inner join {{ ref('ct_event_totals') }} as totals on hours.event_id = totals.event_id and hours.place = totals.place
window event as (partition by hours.event_id, hours.place, hours.is_rebound)
order by hours.event_id, hours.place, hours.start_utc, hours.is_rebound

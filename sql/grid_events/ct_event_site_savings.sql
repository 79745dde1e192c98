-- One row per participant per event per baseline. `reason` says why it has no savings.
-- The lists are unpacked before the join, which would otherwise have to hold them.
with results as (
    select
        meter_key,
        occasion,
        observed,
        "size",
        hours,
        unnest(counterfactuals) as counterfactual,
        unnest(reasons) as reason,
        unnest(adjustments) as adjustment,
        unnest(rebounds) as rebound,
        unnest(list_transform(day_offsets, lambda offsets: len(offsets))) as days,
        generate_subscripts(counterfactuals, 1) as place
    from {{ ref('ct_event_results') }}
)

select
    sites.site_id,
    sites.event_id,
    sites.local_date,
    (sites.end_utc - sites.start_utc) / 3600 as called_hours,
    baselines.place,
    results.observed,
    results.counterfactual,
    results.adjustment,
    results.size,
    if(results.observed is null, null, results.rebound) as rebound,
    cast(results.days as integer) as days,
    results.hours,
    coalesce(sites.reason, if(results.observed is null, 'no_readings', results.reason)) as reason
from {{ ref('ct_event_sites') }} as sites
cross join {{ ref('ct_event_baselines') }} as baselines
left join results
    on sites.meter_key = results.meter_key and sites.occasion = results.occasion and baselines.place = results.place

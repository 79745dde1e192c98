-- Each event that has stated savings. Files before format 3 have no clock times, so theirs are in UTC.
select
    event_id,
    events.program,
    events.labels,
    coalesce(events.local_start_time, timezone('UTC', events.start_time)) as start_time,
    coalesce(events.local_end_time, timezone('UTC', events.end_time)) as end_time,
    if(events.local_start_time is null, 'UTC', events.time_zone) as time_zone,
    events.participants,
    events.sites,
    stated.counterfactual,
    stated.observed,
    stated.savings,
    stated.savings / stated.hours as savings_kw,
    stated.uncertainty,
    stated.unit,
    stated.basis
from main.stated_event_savings as stated
inner join main.portfolio_event_savings as events using (event_id)
where events.is_primary and stated.savings is not null
order by events.program, events.start_time, event_id

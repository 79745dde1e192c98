-- Each event that has stated savings.
select
    event_id,
    events.program,
    events.local_date,
    stated.counterfactual,
    stated.savings,
    stated.uncertainty,
    stated.unit,
    stated.basis
from main.stated_event_savings as stated
inner join main.portfolio_event_savings as events using (event_id)
where events.is_primary and stated.savings is not null
order by events.program, events.start_time, event_id

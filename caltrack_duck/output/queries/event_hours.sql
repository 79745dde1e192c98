-- The hours of the latest $most events that have savings, by the first baseline asked for.
-- `expected_kw` is on the event's stated basis. One time zone's rebound may fall in another's event.
with events as (
    select
        event_id,
        totals.start_time,
        stated.basis
    from main.portfolio_event_savings as totals
    inner join main.stated_event_savings as stated using (event_id)
    where totals.is_primary and stated.savings is not null
    order by totals.start_time desc, event_id asc
    limit $most
)

select
    hours.event_id,
    bool_and(hours.is_rebound) as is_rebound,
    (epoch(hours.start_time) - epoch(events.start_time)) / 3600 as start_hour,
    (epoch(hours.end_time) - epoch(events.start_time)) / 3600 as end_hour,
    sum(hours.observed_kw) as observed_kw,
    sum(hours.observed_kw + coalesce(if(events.basis = 'corrected', hours.corrected_savings_kw, null), hours.savings_kw))
        as expected_kw
from main.portfolio_event_hourly_savings as hours
inner join events on hours.event_id = events.event_id
where hours.is_primary
group by all
order by hours.event_id, start_hour

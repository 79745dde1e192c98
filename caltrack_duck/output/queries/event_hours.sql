-- The hours of the latest $most events that have savings, by the first baseline asked for. They are counted from each
-- site's own start, so that time zones line up. `expected_kw` is scaled to the event's stated figure.
with events as (
    select
        event_id,
        totals.baseline,
        coalesce(stated.counterfactual / nullif(totals.counterfactual, 0), 1) as scale
    from main.portfolio_event_savings as totals
    inner join main.stated_event_savings as stated using (event_id)
    where totals.is_primary and stated.savings is not null
    order by totals.start_time desc, event_id asc
    limit $most
),

hours as (
    select *, min(epoch(start_time)) over (partition by site_id, event_id) as began
    from main.event_hourly_savings
    inner join events using (event_id, baseline)
    where savings_kw is not null
)

select
    event_id,
    is_rebound,
    (epoch(start_time) - began) / 3600 as start_hour,
    (epoch(end_time) - began) / 3600 as end_hour,
    sum(observed_kw) as observed_kw,
    sum(counterfactual_kw * if(is_rebound, 1, scale)) as expected_kw
from hours
group by all
order by event_id, start_hour

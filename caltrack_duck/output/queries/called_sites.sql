-- One row per program: the sites that it calls to each of its events.
select program, list(distinct site_id order by site_id) as site_ids
from main.event_savings
inner join (select distinct event_id, program from main.portfolio_event_savings) using (event_id)
where is_primary
group by program
order by program

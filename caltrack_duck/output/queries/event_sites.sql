-- One row per site that was called to a grid event, for the table of sites: at most $most, and always those of $sites.
with reasons as (
    select site_id, min(reason) as reason from main.event_savings
    where is_primary
    group by site_id
)

select
    site_id,
    'electricity' as fuel,
    stated.unit,
    if(stated.events > 0, 'ok', 'excluded') as status,
    if(stated.events > 0, null, reasons.reason) as reason,
    stated.events,
    stated.savings,
    stated.counterfactual as expected,
    if(stated.events > 0, stated.basis, null) as basis
from main.stated_event_savings as stated
inner join reasons using (site_id)
qualify row_number() over (order by not list_contains(cast($sites as varchar[]), site_id), site_id) <= $most
order by site_id

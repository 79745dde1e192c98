-- One row per site that was called to a grid event, for the table of sites: at most $most, and always those of $sites.
select
    site_id,
    'electricity' as fuel,
    '' as method,
    if(count(savings) > 0, 'ok', 'excluded') as status,
    if(count(savings) > 0, null, min(reason)) as reason
from main.event_savings
where is_primary
group by site_id
qualify row_number() over (order by not list_contains(cast($sites as varchar[]), site_id), site_id) <= $most
order by site_id

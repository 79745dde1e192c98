-- One row per participant per group of its program's grid events.
{{ config(alias='stated_site_event_groups', materialized='view', enabled=caltrack_duck.has_grid_events()) }}

select
    program,
    site_id,
    group_column,
    group_value,
    count(*) as events_called,
    count(events.observed) as events,
    sum(events.counterfactual) filter (events.observed is not null) as counterfactual,
    sum(events.observed) as observed,
    sum(events.counterfactual - events.observed) as savings,
    'kWh' as unit,
    basis
from {{ ref('ct_stated_site_events') }} as events
inner join (
    select event_id, unnest(label_names) as group_column, unnest(labels) as group_value from {{ ref('ct_grid_events') }}
) using (event_id)
group by all

-- One row per total of a program's grid events.
{{ config(alias='stated_event_savings', enabled=caltrack_duck.has_grid_events()) }}

select
    * exclude (uncertainty, basis),
    counterfactual - observed as savings,
    uncertainty,
    'kWh' as unit,
    basis
from {{ ref('ct_stated_events') }}
order by program, site_id nulls first, event_id nulls first, group_column nulls first, group_value

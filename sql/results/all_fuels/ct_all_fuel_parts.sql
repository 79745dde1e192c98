-- One row per fuel of each site whose energy is added up, and one per fuel for all those sites.
{{ config(alias='all_fuel_parts', materialized='view') }}

select
    site_id,
    fuel,
    sum(savings) as savings,
    unit
from {{ ref('ct_netted_meters') }}
where "name" = 'energy' and left_out is null
group by grouping sets ((site_id, fuel, unit), (fuel, unit))
order by site_id nulls first, fuel

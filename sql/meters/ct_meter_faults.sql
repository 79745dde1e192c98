-- One row per meter per reason that its readings cannot be read at all.
with meters as (
    select
        meters.*,
        sites.site_id is not null as has_site,
        sites.is_conflict,
        sites.given_time_zone
    from {{ ref('ct_meters') }} as meters
    left join {{ ref('ct_sites') }} as sites on meters.site_id = sites.site_id
)

select
    meter_key,
    {{ caltrack_duck.fault('usage_without_site', '2.3.7', 'excluded') }},
    'This site has usage but no row in sites, so its time zone is unknown.' as message
from meters
where not has_site
union all by name
select
    meter_key,
    {{ caltrack_duck.fault('conflicting_site', '2.3.2.1', 'excluded') }},
    'This site is listed more than once, with different time zones or stations.' as message
from meters
where is_conflict
union all by name
select
    meter_key,
    {{ caltrack_duck.fault('unknown_time_zone', '2.1.6', 'excluded') }},
    format('The time zone "{}" is not known.', coalesce(given_time_zone, '')) as message
from meters
where has_site and zone_key is null
union all by name
select
    meter_key,
    {{ caltrack_duck.fault('unknown_fuel', '2.1.1', 'excluded') }},
    format(
        'The fuel "{}" is not one of: {}.',
        fuel,
        (select string_agg(distinct fuels.fuel, ', ' order by fuels.fuel) from {{ ref('ct_fuels') }} as fuels)
    ) as message
from meters
where not is_known_fuel
union all by name
select
    meter_key,
    {{ caltrack_duck.fault('unknown_unit', '2.1.1.3', 'excluded') }},
    format('The unit "{}" is not known for {}.', unknown_unit, fuel) as message
from meters
where is_known_fuel and unknown_unit is not null
union all by name
select
    meter_key,
    {{ caltrack_duck.fault('no_therm_factor', '2.1.1.3', 'excluded') }},
    format('Usage is in {}, which is not energy.', unit_without_factor) as message
from meters
where unit_without_factor is not null

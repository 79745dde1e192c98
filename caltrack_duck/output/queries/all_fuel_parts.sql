-- One row per fuel: its part of the net energy of all sites.
select * from main.all_fuel_parts
where site_id is null
order by fuel

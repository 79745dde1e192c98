"""How well switches of fuel are measured and recognised: python benchmarks/planted_heat_pumps.py FOLDER

FOLDER is an input folder with hourly kWh of both gas and electricity, such as the Cambridge campus. Each building is
taken once for each year and each kind of conversion. From New Year, a share of each day's real gas gives way to the
electricity that would make the same heat: the boiler was 85% efficient, and the heat pump's coefficient of performance
is 2.6 at 0 °C and rises by 0.07 a degree. An insulated building only burns 45% less gas, and is no switch.
"""

import argparse
from pathlib import Path

import caltrack_duck

DAYS = """
    create temp table days as
    with read as (
        select site_id, start_time::date as day, sum(value) filter (fuel = 'gas') as gas,
            sum(value) filter (fuel = 'electricity') as electricity
        from usage group by all having count(value) = 48 and electricity > 0
    ),
    air as (select observed_at::date as day, avg(temperature_c) as celsius from weather group by all)
    select
        concat_ws(' ', site_id, kind, year) as site_id, site_id as source, kind, make_date(year, 1, 1) as project, day,
        gas, electricity,
        case when day < project or (kind = 'hybrid' and celsius < 4) then 0 else share * gas end as gas_saved,
        if(kind = 'insulated', 0, gas_saved * 0.85 / (2.6 + 0.07 * celsius)) as added
    from read inner join air using (day), unnest($years) as years (year),
        (values ('whole', 1), ('removed', 1), ('cooking', 0.95), ('hybrid', 1), ('insulated', 0.45))
            as kinds (kind, share)
    where year(day) in (year - 1, year)
    qualify count(*) over (partition by source, kind, year) > 700"""
INPUTS = {
    "sites": "select distinct days.site_id, kind, time_zone, station_id from days join sites on source = sites.site_id",
    "usage": """
        select site_id, 'electricity' as fuel, day as start_time, electricity + added as value, 'kWh' as unit from days
        union all
        select site_id, 'gas', day, gas - gas_saved, 'kWh' from days where kind != 'removed' or day < project""",
    "projects": "select distinct site_id, project as start_date from days",
}
DECLARED = {
    "projects": """
        select distinct site_id, project as start_date, if(kind = 'insulated', null, 'gas') as displaces from days""",
    "events": """
        select distinct site_id, project as date, 'meter_removed' as kind, 'gas' as fuel from days
        where days.kind = 'removed'""",
}
SCORES = """
    with truths as (select site_id, kind, sum(gas_saved - added) as truth from days group by all)
    select
        coalesce(kind, 'all switches') as conversion,
        count(*) as sites,
        avg((site_id in (select site_id from to_review where code = 'fuel_switch'))::int) as as_a_switch,
        avg((site_id in (select site_id from to_review where code != 'fuel_switch'))::int) as as_a_fault,
        count(value) as netted,
        sum(value) / sum(truth) filter (value is not null) - 1 as net_error,
        avg((abs(value - truth) <= uncertainty)::int) as within_interval
    from truths left join site_all_fuel_savings using (site_id)
    group by rollup (kind = 'insulated', kind)
    having grouping(kind) = 0 or not (kind = 'insulated')
    order by all"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--years", type=int, nargs="+", default=[2013, 2014, 2015])
    arguments = parser.parse_args()
    with caltrack_duck.connect() as database:
        database.load(**{name: next(arguments.folder.glob(f"{name}.*")) for name in ("sites", "usage", "weather")})
        database.connection.execute(DAYS, {"years": arguments.years})
        for title, queries in (("Undeclared", INPUTS), ("Declared", DECLARED)):
            database.load(**{name: database.sql(query).df() for name, query in queries.items()}, replace=True)
            database.run()
            print(title, database.sql(SCORES).df().round(3).to_string(index=False), sep="\n")


if __name__ == "__main__":
    main()

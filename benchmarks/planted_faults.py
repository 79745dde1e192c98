"""What `to_review` lists and catches in real meters: python benchmarks/planted_faults.py FOLDER

FOLDER is an input folder of daily or hourly kWh, such as London's homes. Each meter is taken once for each of
`--dates`, with a project on that date that saves a tenth. One run counts the meters that are listed as they are. In a
second each has one fault, of a random kind, date and size, and in a third one lasting change in its real use. The error
of either is the difference that it makes to the savings.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

import caltrack_duck

FAULTS = [
    *("dead_meter", "silent_weeks", "stuck_meter", "unit_slip", "unit_dropped", "sentinel", "spike", "meter_swap"),
    *("move_out", "vacant_baseline", "catch_up", "two_ids"),
]
LOADS = ["car", "quarter_more", "half_more", "third_less", "third_less_for_months"]
DAYS = """
    with days as (
        select site_id, start_time::date as day, sum(value) as value, count(value) as readings
        from usage where fuel = $fuel group by site_id, day
        qualify readings >= max(readings) over (partition by site_id) - 1
    )
    select
        site_id as source, format('{} {}', site_id, project) as site_id, project::timestamp as project,
        day::timestamp as start_time, value, 'kWh' as unit, $fuel as fuel, 'main' as meter_id
    from days, unnest($dates::date[]) as dates (project)
    where day between project - 365 and project + 364
    window meter as (partition by source, project)
    qualify count(*) filter (day < project) over meter > 300 and count(*) filter (day >= project) over meter > 90
    order by site_id, day"""
OUTCOMES = """
    select site_id, status, savings, counterfactual, listed.site_id is not null as is_listed, change, codes
    from site_savings left join (
        select site_id, sum(savings_change) as change, list(distinct code) as codes from to_review group by site_id
    ) as listed using (site_id)"""


def plant(kind: str, use: np.ndarray, project: int, random: np.random.Generator) -> np.ndarray:
    """Return a site's daily use with the fault. `project` is the place of its first reporting day."""
    use = use.copy()
    anywhere, late = random.integers(len(use) - 30), random.integers(project, len(use) - 30)
    trickle = use.mean() * random.uniform(0.02, 0.2) * random.uniform(0.9, 1.1, len(use))
    if kind == "dead_meter":
        use[late:] = 0
    elif kind == "silent_weeks":
        use[anywhere : anywhere + random.integers(14, 43)] = 0
    elif kind == "stuck_meter":
        use[anywhere : anywhere + random.integers(21, 150)] = use[anywhere]
    elif kind == "unit_slip":
        use[anywhere : anywhere + random.choice([30, 90, 999])] *= random.choice([1e-3, 1e3])
    elif kind == "unit_dropped":
        use[project:] *= random.choice([0.1, 10])
    elif kind == "sentinel":
        use[anywhere] = random.choice([9999, 99999, -9999])
    elif kind == "spike":
        use[anywhere] += use.mean() * random.uniform(10, 100)
    elif kind == "meter_swap":
        use[anywhere] -= use.mean() * random.uniform(30, 1000)
    elif kind == "move_out":
        use[late:] = trickle[late:]
    elif kind == "vacant_baseline":
        start = random.integers(project - 60)
        empty = slice(start, min(start + random.integers(60, 180), project))
        use[empty] = trickle[empty]
    elif kind == "catch_up":
        read = anywhere + random.integers(7, 30)
        use[read], use[anywhere:read] = use[anywhere : read + 1].sum(), 0
    return use


def change(kind: str, use: np.ndarray, project: int, random: np.random.Generator) -> np.ndarray:
    """Return a site's daily use with a lasting change, from four weeks or more after the project."""
    start = project + random.integers(28, (len(use) - project) * 2 // 3)
    if kind == "car":
        extra = 14 * (random.random(len(use)) < 3 / 7)
    elif kind.startswith("third_less"):
        extra = -use / 3
        if kind.endswith("months"):
            extra[start + random.integers(120, 180) :] = 0
    else:
        extra = use.mean() * {"quarter_more": 0.25, "half_more": 0.5}[kind]
    return np.where(np.arange(len(use)) >= start, use + extra, use)


def planted(usage: pd.DataFrame, kinds: pd.Series, random: np.random.Generator) -> pd.DataFrame:
    values, is_before = usage.value.to_numpy().copy(), (usage.start_time < usage.project).to_numpy()
    for site, rows in usage.groupby("site_id").indices.items():
        spoil = change if kinds[site] in LOADS else plant
        values[rows] = spoil(kinds[site], values[rows], is_before[rows].sum(), random)
    copies = usage[usage.site_id.map(kinds) == "two_ids"].assign(meter_id="copy")
    return pd.concat([usage.assign(value=values), copies])


def as_bills(usage: pd.DataFrame) -> pd.DataFrame:
    months = usage.assign(start_time=usage.start_time.dt.to_period("M").dt.start_time)
    bills = (
        months.groupby(["site_id", "fuel", "unit", "meter_id", "start_time"]).value.agg(["mean", "size"]).reset_index()
    )
    bills = bills[bills["size"] >= 26]
    return bills.assign(
        end_time=bills.start_time + pd.offsets.MonthBegin(), value=bills["mean"] * bills.start_time.dt.days_in_month
    ).drop(columns=["mean", "size"])


def outcomes(database: caltrack_duck.Database, usage: pd.DataFrame, bills: bool) -> pd.DataFrame:
    database.load(usage=as_bills(usage) if bills else usage.drop(columns=["source", "project"]), replace=True)
    database.run()
    return database.sql(OUTCOMES).df().set_index("site_id").sort_index()


def report(clean: pd.DataFrame, faulty: pd.DataFrame, kinds: pd.Series) -> None:
    counted = clean.status == "ok"
    # A meter that a fault makes fail the standard's own checks is not paid on.
    paid = faulty.assign(kind=kinds, error=faulty.savings - clean.savings)[counted & (faulty.status == "ok")]
    paid = paid.assign(
        misstated=paid.error.abs(), is_material=paid.error.abs() > 0.02 * clean.counterfactual[paid.index]
    )
    paid = paid.assign(stake_error=((paid.change + paid.error) / paid.error).abs().where(paid.is_material))

    def scores(rows: pd.DataFrame) -> dict[str, float]:
        return {
            "still_counted": len(rows),
            "listed": rows.is_listed.mean(),
            "error_over_2%": rows.is_material.sum(),
            "of_those_listed": rows.is_listed[rows.is_material].mean(),
            "energy_listed": rows.misstated[rows.is_listed].sum() / rows.misstated.sum(),
            "median_stake_error": rows.stake_error.median(),
        }

    modest = paid[paid.misstated < clean.counterfactual[paid.index]]
    groups = {**dict(list(paid.groupby("kind"))), "all": paid, "all with errors under the site's use": modest}
    table = pd.DataFrame({name: scores(rows) for name, rows in groups.items()}).T
    print(table.assign(planted=kinds[clean.index[counted]].value_counts()).round(3).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dates", nargs="+", default=["2013-06-01"], help="of the projects")
    parser.add_argument("--fuel", default="electricity", help="of the meters to take")
    parser.add_argument("--bills", action="store_true", help="sum the readings to calendar months")
    parser.add_argument("--saving", type=float, default=0.1, help="the share of use that the projects save")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    random = np.random.default_rng(arguments.seed)
    with caltrack_duck.connect() as database:
        database.load(**{name: next(arguments.folder.glob(f"{name}.*")) for name in ("sites", "usage", "weather")})
        usage = database.connection.execute(DAYS, {"fuel": arguments.fuel, "dates": arguments.dates}).df()
        usage.loc[usage.start_time >= usage.project, "value"] *= 1 - arguments.saving
        meters = usage.drop_duplicates("site_id")
        sites = database.sql("select site_id as source, time_zone, station_id from sites").df()
        database.load(
            sites=meters[["site_id", "source"]].merge(sites),
            projects=pd.DataFrame({"site_id": meters.site_id, "start_date": meters.project}),
            replace=True,
        )
        clean = outcomes(database, usage, arguments.bills)
        counted = clean[clean.status == "ok"]
        print(f"Listed with nothing planted: {counted.is_listed.mean():.1%} of the {len(counted)} meters that count")
        print(counted.codes.explode().value_counts().to_string())
        for names in (FAULTS, LOADS):
            kinds = pd.Series(np.resize(names, len(meters)), random.permutation(meters.site_id))
            report(clean, outcomes(database, planted(usage, kinds, random), arguments.bills), kinds)


if __name__ == "__main__":
    main()

"""How far settled months move afterwards: python benchmarks/true_ups.py FOLDER DATABASE

FOLDER is an input folder of daily readings with no projects, such as London's homes. Some sites enrol over the first
six months, and their use is cut by a known share. Each month's readings are then loaded, run and settled in turn. A
reviewer accepts whatever was listed the month before. No reading is late or corrected.
"""

import argparse
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

import caltrack_duck

BY_SETTLEMENT = """
    select through, earned, held, due, cause, sum(amount) as amount
    from (
        select settlement_id, through, sum(earned) as earned, sum(held) as held, sum(due) as due
        from settlements group by all
    )
    inner join settlement_lines using (settlement_id)
    group by all"""
BY_CONTRACT = """
    select contract_id, settlement_id, earned, sum(amount) filter (cause = 'comparison') as moved
    from settlements inner join settlement_lines using (settlement_id, contract_id)
    group by all order by all"""
IN_ALL = """
    select
        (select sum(due) from settlements) as paid, sum(earned - held) as one_settlement, sum(sites) as sites,
        0.25 * (select savings from stated_savings) as priced,
        0.25 * (select uncertainty from stated_savings) as half_width
    from contract_earnings"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("database", type=Path)
    parser.add_argument("--first-month", default="2013-03-01")
    parser.add_argument("--sites", type=int, default=150)
    parser.add_argument("--pool", type=int, default=600)
    parser.add_argument("--saving", type=float, default=0.1)
    parser.add_argument("--comparison", default="adjusted")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()

    random, months = np.random.default_rng(given.seed), pd.date_range(given.first_month, periods=13, freq="MS")
    usage = pd.read_parquet(given.folder / "usage.parquet").astype({"start_time": "datetime64[us]"})
    ready = usage.groupby("site_id").start_time.min() + pd.Timedelta(days=365)
    starts: dict[str, pd.Timestamp] = {}
    for number in range(given.sites):
        start = months[number * 6 // given.sites] + pd.Timedelta(days=int(random.integers(28)))
        starts[random.choice(ready[ready <= start].index.difference(list(starts)))] = start
    pool = random.choice(ready.index.difference(list(starts)), given.pool, replace=False)
    usage = usage[usage.site_id.isin([*starts, *pool])]
    usage = usage.assign(value=usage.value * (1 - given.saving * (usage.start_time >= usage.site_id.map(starts))))
    projects = pd.DataFrame({"site_id": list(starts), "start_date": list(starts.values())})
    projects["contract_id"] = random.permutation(np.resize(["a", "b", "c"], given.sites))
    sites = pd.read_csv(given.folder / "sites.csv").merge(usage.site_id.drop_duplicates())
    terms = pd.DataFrame({"contract_id": ["a", "b", "c"], "fuel": "electricity", "price": 0.25, "unit": "USD/kWh"})

    with caltrack_duck.connect(given.database) as database:
        weather, before = given.folder / "weather.parquet", usage[usage.start_time < months[0]]
        database.load(sites=sites, projects=projects, contracts=terms, weather=weather, usage=before)
        for start, end in pairwise(months):
            database.load(usage=usage[usage.start_time.between(start, end, inclusive="left")])
            if start > months[0] and len(listed := database.sql("from to_review where decision is null").df()):
                database.load(reviews=listed.assign(decision="accept"))
            database.run(comparison=given.comparison)
            print(database.settle(end.date() - pd.Timedelta(days=1)), flush=True)

        table = database.sql(BY_SETTLEMENT).df().pivot(index=["through", "earned", "held", "due"], columns="cause")
        print(table.fillna(0).to_string())
        moves = database.sql(BY_CONTRACT).df()
        moves["share"] = moves.moved / moves.groupby("contract_id").earned.shift()
        print("Moved by the comparison, as a share of what the contract had earned before:")
        print(moves.pivot(index="settlement_id", columns="contract_id", values="share").to_string())
        print(database.sql(IN_ALL))


if __name__ == "__main__":
    main()

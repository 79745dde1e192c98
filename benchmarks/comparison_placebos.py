"""How well each comparison group recovers a planted saving: python benchmarks/comparison_placebos.py FOLDER

FOLDER is an input folder of daily readings with no projects, such as London's homes. Each trial enrols some sites,
cuts their use by a known share from one date, and leaves the rest as the pool. Real programs do not enrol at random,
so most rules draw from the third of the sites that rank highest on some trait of the year before.
"""

import argparse
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

import caltrack_duck

RULES = {
    "random": "null",
    "high_use": "avg(value)",
    "winter_heavy": "avg(value) filter (month(day) in (12, 1, 2)) / avg(value)",
    "recent_rise": "avg(value) filter (days_before <= 90) / avg(value)",
    "volatile": "stddev(value) / avg(value)",
    "low_use": "-avg(value)",
    "summer_heavy": "avg(value) filter (month(day) in (6, 7, 8)) / avg(value)",
    "recent_fall": "-avg(value) filter (days_before <= 90) / avg(value)",
}
CHOICES = ["adjusted", "matched", "stratified", "all"]
RANKED = """
    select site_id, {trait} as score
    from (select *, start_time::date as day, $date::date - day as days_before from untouched)
    where days_before between 1 and 365
    group by site_id having avg(value) > 0 order by score desc nulls last, site_id"""
PLANTED = """
    create or replace table usage as
    select * replace (value * if(site_id in $chosen and start_time::date >= $date::date, $kept, 1) as value)
    from untouched"""


def trial(database: caltrack_duck.Database, choice: str, saving: float, method: str) -> list[dict[str, object]]:
    """Return the error and the half-width, as shares of expected use, with the comparison group and without."""
    database.run(comparison=choice, method=method)
    row = database.sql("from portfolio_savings").df().iloc[0]
    outcomes = []
    for name, prefix in ((choice, "corrected_"), ("none", "")):
        expected, saved = row[f"{prefix}counterfactual"], row[f"{prefix}savings"]
        true_use = (expected - saved) / (1 - saving)
        error, width = saved / true_use - saving, row[f"{prefix}uncertainty"] / true_use
        outcomes.append({"choice": name, "error": error, "width": width})
    return outcomes


def scores(trials: pd.DataFrame) -> pd.Series:
    return pd.Series(
        {
            "bias": trials.error.mean(),
            "rms_error": np.sqrt((trials.error**2).mean()),
            "held": (trials.error.abs() <= trials.width).mean(),
            "half_width": trials.width.median(),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--date", default="2013-06-01")
    parser.add_argument("--sites", type=int, default=200)
    parser.add_argument("--saving", type=float, default=0.05)
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--method", default="daily")
    parser.add_argument("--rules", nargs="+", choices=RULES, default=list(RULES))
    parser.add_argument("--choices", nargs="+", choices=CHOICES, default=CHOICES)
    arguments = parser.parse_args()
    outcomes = []
    with caltrack_duck.connect() as database:
        database.load(**{name: next(arguments.folder.glob(f"{name}.*")) for name in ("sites", "weather")})
        connection, date = database.connection, {"date": arguments.date}
        connection.read_parquet(str(arguments.folder / "usage.parquet")).create("untouched")
        for rule, seed in product(arguments.rules, range(arguments.seeds)):
            ranked = connection.execute(RANKED.format(trait=RULES[rule]), date).df().site_id
            eligible = ranked if rule == "random" else ranked[: len(ranked) // 3]
            chosen = sorted(np.random.default_rng(seed).choice(eligible, arguments.sites, replace=False))
            connection.execute(PLANTED, date | {"chosen": chosen, "kept": 1 - arguments.saving})
            database.load(projects=pd.DataFrame({"site_id": chosen, "start_date": arguments.date}), replace=True)
            for choice in arguments.choices:
                found = trial(database, choice, arguments.saving, arguments.method)
                outcomes += [outcome | {"rule": rule, "seed": seed} for outcome in found]
    trials = pd.DataFrame(outcomes).drop_duplicates(["choice", "rule", "seed"])
    trials = pd.concat([trials, trials.assign(rule="every rule")])
    table = trials.groupby(["choice", "rule"], sort=False)[["error", "width"]].apply(scores)
    print("In percent. Errors and half-widths are of the use that there would have been with no project.")
    print((100 * table).round(1).sort_index(level=0, sort_remaining=False).to_string())


if __name__ == "__main__":
    main()

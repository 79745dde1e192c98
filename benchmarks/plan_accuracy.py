"""A plan beside the programs that it plans, and its cost beside a run's: python benchmarks/plan_accuracy.py FOLDER

FOLDER is an input folder of daily readings with no projects, such as London's homes. The programs enrol at random,
and have a known saving planted as in comparison_placebos.py. They need not start on the plan's own date.
"""

import argparse
import time
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from comparison_placebos import PLANTED, trial

import caltrack_duck


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--date", default="2013-06-01")
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 200, 400])
    parser.add_argument("--saving", type=float, default=0.05)
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    outcomes, seconds = [], []
    with caltrack_duck.connect() as database:
        database.load(arguments.folder)
        database.plan(saving=arguments.saving, participants=1)
        start = time.process_time()
        plan = database.plan(saving=arguments.saving, participants=arguments.sizes)
        planning = time.process_time() - start
        database.connection.execute("create table untouched as from usage")
        sites = database.sql("select site_id from sites order by all").df().site_id
        for size, seed in product(arguments.sizes, range(arguments.seeds)):
            chosen = sorted(np.random.default_rng(seed).choice(sites, size, replace=False))
            planted = {"date": arguments.date, "chosen": chosen, "kept": 1 - arguments.saving}
            database.connection.execute(PLANTED, planted)
            database.load(projects=pd.DataFrame({"site_id": chosen, "start_date": arguments.date}), replace=True)
            start = time.process_time()
            outcomes.append(trial(database, "adjusted", arguments.saving, "daily")[0] | {"participants": size})
            seconds.append(time.process_time() - start)
    trials = pd.DataFrame(outcomes).eval(f"is_detected = error + {arguments.saving} > width")
    shown = trials.groupby("participants").agg(shown_margin=("width", "median"), detected=("is_detected", "mean"))
    planned = pd.DataFrame(plan.rows).query("comparison == 'adjusted'").set_index("participants")[["margin", "power"]]
    print((100 * planned.join(shown)).round(1).to_string())
    print(f"{plan.fuels[0]['evidence']} The plan took {planning / np.median(seconds):.1f} times a run's CPU time.")


if __name__ == "__main__":
    main()

"""Time grid events against an hourly run of the same meters: python benchmarks/event_speed.py FOLDER [--repeats N]

FOLDER has sites.csv, usage.parquet, weather.parquet and grid_events.csv. The events run with --comparison adjusted.
The hourly run has no events, and a project at every site after the last reading, so it fits each meter's last year.
The two alternate, and the fastest of each counts.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import duckdb
from speed import measure_run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        plain, database = Path(scratch) / "plain", Path(scratch) / "speed.duckdb"
        shutil.copytree(
            arguments.folder, plain, ignore=shutil.ignore_patterns("grid_events.*"), copy_function=shutil.copyfile
        )
        usage = duckdb.read_parquet(str(plain / "usage.parquet"))
        projects = usage.aggregate("site_id, max(max(start_time)) over ()::date + 1 as start_date", "site_id")
        projects.write_csv(str(plain / "projects.csv"))
        hourly, events = [], []
        for _ in range(arguments.repeats):
            hourly.append(measure_run(plain, database, "--method", "hourly"))
            events.append(measure_run(arguments.folder, database, "--comparison", "adjusted"))
        size_mb = database.stat().st_size / 1e6
    for name in ("seconds", "cpu_seconds"):
        slow, quick = (min(getattr(run, name) for run in runs) for runs in (events, hourly))
        print(f"{name}: hourly {quick:.1f}; events {slow:.1f}; ratio {slow / quick:.1f}")
    print(f"events: peak {max(run.peak_gb for run in events):.2f} GB; file {size_mb:.0f} MB")


if __name__ == "__main__":
    main()

"""Runs real dbt on a copy of the repository's example project."""

import os
import shutil
import subprocess
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml

from tests.conftest import ROOT
from tests.support.hostile import HOSTILE
from tests.support.synthetic import true_use

# dbt pins libraries that the linters need newer, so `make test-slow` gives it an environment of its own.
DBT = os.environ.get("DBT", "dbt")
QUIET = {"DBT_SEND_ANONYMOUS_USAGE_STATS": "false", "DO_NOT_TRACK": "1", "DBT_VERSION_CHECK": "false"}

ZONE = "America/Chicago"


class Warehouse:
    def __init__(self, folder):
        self.repository = Path(folder) / "repository"
        ignored = shutil.ignore_patterns(".*", "*.duckdb", "target", "dbt_packages", "package-lock.yml", "__pycache__")
        shutil.copytree(ROOT, self.repository, ignore=ignored)
        self.project = self.repository / "examples" / "dbt"
        self.path = self.project / "warehouse.duckdb"

    def dbt(self, *arguments, fails=False):
        # Results must not depend on the machine's time zone.
        environment = os.environ | QUIET | {"PYTHONPATH": str(ROOT), "TZ": "Asia/Kolkata"}
        done = subprocess.run(
            [DBT, *arguments], cwd=self.project, env=environment, capture_output=True, text=True, timeout=900
        )
        assert bool(done.returncode) == fails, done.stdout[-6000:] + done.stderr
        return done.stdout

    def read(self, name):
        return yaml.safe_load((self.project / name).read_text())

    def write(self, name, content):
        (self.project / name).write_text(yaml.safe_dump(content))

    def read_folder(self, folder, settings):
        """Put a folder of Parquet inputs in place of the example's own, and these settings in place of its vars."""
        for name in ("models", "seeds"):
            shutil.rmtree(self.project / name)
        with duckdb.connect(self.path) as connection:
            for path in Path(folder).glob("*.parquet"):
                connection.read_parquet(str(path)).create(path.stem)
        self.write("dbt_project.yml", self.read("dbt_project.yml") | {"vars": {"caltrack_duck": settings}})

    def install_from_git(self):
        git = ["git", "-C", self.repository, "-c", "user.name=test", "-c", "user.email=test@example.com"]
        for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Release"], ["tag", "release"]):
            subprocess.run(git + command, check=True)
        self.write("packages.yml", {"packages": [{"git": self.repository.as_uri(), "revision": "release"}]})

    def add_seed(self, name, rows):
        path = self.project / "seeds" / f"{name}.csv"
        before = [pd.read_csv(path, dtype=str)] if path.exists() else []
        pd.concat([*before, rows]).to_csv(path, index=False)

    def connect(self):
        connection = duckdb.connect(self.path, read_only=True)
        connection.execute("set timezone = 'UTC'")
        return connection


def add_every_kind_of_site(warehouse):
    """Add an office with hourly reads and a home with years of bills, so that no result table stays empty."""
    random = np.random.default_rng(9)
    hours = pd.date_range("2017-01-01", "2024-03-01", freq="h", inclusive="left")
    season, daylight = np.cos(2 * np.pi * (hours.day_of_year - 15) / 365.25), np.cos(2 * np.pi * (hours.hour - 15) / 24)
    degrees = pd.Series(56 - 24 * season + 7 * daylight + random.normal(0, 5, len(hours) // 24).repeat(24), hours)
    warehouse.add_seed(
        "temperatures",
        pd.DataFrame({"wx_station": HOSTILE, "taken_at": hours, "degrees_f": degrees.round(1).to_numpy()}),
    )
    is_open = (hours.day_of_week < 5) & (hours.hour >= 8) & (hours.hour < 18)
    use = (true_use(degrees) / 24 + 4 * is_open) * random.lognormal(0, 0.1, len(hours))
    use = (use * np.where(hours < "2023-02-01", 1, 0.9)).round(3)
    pool = {
        f"pool {number}": (use["2022":] * random.lognormal(0, 0.1, len(use["2022":]))).round(3) for number in range(4)
    }
    use["2023-09-04":"2023-09-30"] *= 2
    use["2023-11-01 12:00"] = 9999
    for premise, reads in {HOSTILE: use["2019":], "0900": use.resample("MS").sum().round(3), **pool}.items():
        ends = reads.index.shift(1)
        columns = {"read_from": reads.index, "read_to": ends, "quantity": reads.to_numpy(), "read_type": "ACT"}
        warehouse.add_seed("meter_reads", pd.DataFrame({"premise_no": premise, "commodity": "E"} | columns))
        site = {"premise_no": premise, "tz": ZONE, "wx_station": HOSTILE, "segment": HOSTILE}
        warehouse.add_seed("premises", pd.DataFrame([site]))
        install = {"premise_no": premise, "work_started": "2023-02-01", "work_finished": "2023-02-01"}
        warehouse.add_seed("installs", pd.DataFrame([install] * (premise not in pool)))
    gas = (true_use(degrees, cooling=0) / 240)["2022":"2023-01"].resample("MS").sum().round(3)
    columns = {"read_from": gas.index, "read_to": gas.index.shift(1), "quantity": gas.to_numpy(), "read_type": "ACT"}
    warehouse.add_seed("meter_reads", pd.DataFrame({"premise_no": "0900", "commodity": "G"} | columns))
    add_every_optional_input(warehouse)
    year = degrees["2021"]
    normals = {"month": year.index.month, "day": year.index.day, "hour": year.index.hour}
    warehouse.add_seed(
        "typical_year", pd.DataFrame({"station_id": HOSTILE, **normals, "temperature_f": year.round(1).to_numpy()})
    )


def add_every_optional_input(warehouse):
    sites = warehouse.project / "models" / "caltrack_sites.sql"
    sites.write_text(
        f"select *, if(length(site_id) > 6, 'peak', null) as program, segment as contract_id from ({sites.read_text()})"
    )
    projects = warehouse.project / "models" / "caltrack_projects.sql"
    added = "length(site_id) as lot, if(site_id = '0900', 'gas', null) as displaces"
    projects.write_text(f"select *, {added} from ({projects.read_text()})")
    starts = pd.to_datetime(["2023-07-11 16:00", "2023-07-20 16:00"])
    ends = starts + pd.Timedelta(hours=3)
    calls = {"event_id": [HOSTILE, "second"], "start_time": starts, "end_time": ends, "program": "peak", "kind": "shed"}
    warehouse.add_seed("calls", pd.DataFrame(calls))
    price = {"name": HOSTILE, "fuel": "electricity", "start_time": "2020-01-01", "rate": 0.2, "unit": "USD/kWh"}
    warehouse.add_seed("prices", pd.DataFrame([price]))
    terms = {"contract_id": HOSTILE, "fuel": "electricity", "rate_name": HOSTILE, "uncertainty_discount": 0.5}
    warehouse.add_seed("terms", pd.DataFrame([terms | {"term_days": 300}]))
    change = {"site_id": HOSTILE, "kind": "non_routine", "date": "2023-04-03", "end_date": "2023-04-16"}
    removal = {"site_id": "0900", "kind": "meter_removed", "date": "2023-02-01", "fuel": "gas"}
    warehouse.add_seed("changes", pd.DataFrame([change | {"treatment": "estimate"}, removal]))
    warehouse.add_seed("decisions", pd.DataFrame([{"site_id": HOSTILE, "code": "spike", "decision": "accept"}]))

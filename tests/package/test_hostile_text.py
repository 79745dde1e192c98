"""Ids, column names, paths and settings that hold quotes, semicolons or Jinja braces stay text."""

import json

import duckdb
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.quoting import identifier
from tests.support import synthetic
from tests.support.hostile import ESCAPES, HOSTILE

pytestmark = pytest.mark.slow

COLUMN = "a\"b';{{c}}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """One site, run from files, with the text wherever a user can put it."""
    folder = tmp_path_factory.mktemp("hostile") / HOSTILE.replace("/", "%")
    (folder / "inputs" / "usage").mkdir(parents=True)
    (folder / "models").mkdir()
    days = synthetic.day_temperatures()
    hours = pd.date_range(days.index[0], periods=24 * len(days), freq="h", tz="UTC")
    tables = {
        "sites": pd.DataFrame([{"site_id": HOSTILE, "time_zone": "UTC", "station_id": ESCAPES, COLUMN: HOSTILE}]),
        "projects": pd.DataFrame([{"site_id": HOSTILE, "start_date": synthetic.PROJECT}]),
        "weather": pd.DataFrame(
            {"station_id": ESCAPES, "observed_at": hours, "temperature_f": days.to_numpy().repeat(24)}
        ),
        "covariates": pd.DataFrame({"site_id": HOSTILE, "date": days.index, "name": HOSTILE, "value": days.index.day}),
    }
    for name, rows in tables.items():
        rows.to_csv(folder / "inputs" / f"{name}.csv", index=False)
    usage = synthetic.intervals().assign(site_id=HOSTILE, fuel="electricity", meter_id=HOSTILE, **{COLUMN: 1})
    usage.to_parquet(folder / "inputs" / "usage" / f"{COLUMN}.parquet")
    (folder / "inputs" / "caltrack.toml").write_text(f"time_of_use = [{{name = {json.dumps(HOSTILE)}}}]")
    (folder / "models" / f"{COLUMN}.sql").write_text("select {{ caltrack_duck.literal(var('group_by')[0]) }} as name")
    with caltrack_duck.connect(folder / f"{COLUMN}.duckdb") as database:
        database.run(folder / "inputs", method=["daily", "hourly", "imt"], group_by=COLUMN, models=folder / "models")
    return folder


@pytest.fixture
def path(folder):
    return folder / f"{COLUMN}.duckdb"


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("select site_id, status from site_savings", (HOSTILE, "ok")),
        ("select group_column, group_value from group_savings", (COLUMN, HOSTILE)),
        ("select station_id from station_matches", (ESCAPES,)),
        ("select period from time_of_use_savings", (HOSTILE,)),
        ("select site_id from savings_between('2022-01-01', '2022-01-31')", (HOSTILE,)),
        (f"from {identifier(COLUMN)}", (COLUMN,)),
    ],
)
def test_it_reaches_the_results_unchanged(path, query, expected):
    with duckdb.connect(path, read_only=True) as connection:
        assert set(connection.sql(query).fetchall()) == {expected}


def test_the_savings_are_the_known_ones(path):
    expected = synthetic.daily(start=synthetic.PROJECT, saved=0).value.sum() / 10
    with duckdb.connect(path, read_only=True) as connection:
        [(savings,)] = connection.sql("select savings from site_savings where method = 'daily'").fetchall()
    assert savings == pytest.approx(expected)


def test_each_command_takes_it(cli, folder, path):
    own = ["--db", path, "--models", folder / "models"]
    assert cli("test", *own)[0] == 0
    assert cli("lineage", *own, "-s", COLUMN)[1] == f"{COLUMN}\n"
    assert "select 'a\"b'';{{c}}' as name" in cli("compile", *own, "-s", COLUMN)[1]
    assert HOSTILE in cli("explain", HOSTILE, "--db", path)[1]
    assert cli("export", COLUMN, "--db", path, "--out", folder / f"{COLUMN}.csv")[0] == 0
    assert pd.read_csv(folder / f"{COLUMN}.csv").name.tolist() == [COLUMN]

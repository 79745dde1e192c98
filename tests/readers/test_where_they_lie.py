"""Inputs stay in their warehouse, or in their folders of Parquet."""

import shutil

import duckdb
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from tests.readers.samples import CLEAN, stored
from tests.readers.test_loading import FRAME, VALUES
from tests.support.synthetic import Portfolio, daily


def partitioned(frame, folder, keys):
    duckdb.connect().register("given", frame).execute(
        f"copy given to '{folder}' (format parquet, partition_by ({keys}), append)"
    )
    return folder


@pytest.fixture
def warehouse(tmp_path):
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.from_df(FRAME).create("reads")
        connection.execute("create schema marts; create view marts.large as from reads where value > 2")
    return tmp_path / "warehouse.duckdb"


@pytest.mark.slow
def test_the_command_reads_a_table_of_another_database_and_leaves_it_alone(cli, warehouse, tmp_path):
    before, command = warehouse.read_bytes(), ["load", "usage", warehouse, "--db", tmp_path / "ours.duckdb"]
    assert "Give --table NAME, of: reads, marts.large" in cli(*command)[2]
    assert "Did you mean reads" in cli(*command, "--table", "read")[2]
    assert "(DuckDB table): 3 rows" in cli(*command, "--table", "reads")[1]
    assert "already loaded" in cli(*command, "--table", "Reads")[1]
    assert "2 rows" in cli(*command, "--table", "marts.large")[1]
    assert "took back 5 rows" in cli("unload", warehouse, "--db", tmp_path / "ours.duckdb")[1]
    assert warehouse.read_bytes() == before


def test_a_database_that_is_attached_or_our_own_is_read_too(db, warehouse):
    db.connection.execute(f"attach '{warehouse}' as there")
    db.load(usage=warehouse, table="reads")
    assert stored(db, "value") == VALUES
    db.connection.execute("detach there")
    with caltrack_duck.connect(warehouse) as inside:
        inside.load(usage=warehouse, table="marts.large")
        assert stored(inside, "value") == VALUES[1:]


@pytest.mark.parametrize(
    ("pattern", "sites"), [("*.csv", "a"), ("**/*.csv", "abc"), ("20*", "bc"), ("202[4]/?.csv", "b"), ("**", "abcd")]
)
def test_a_pattern_names_files_or_folders(db, write, tmp_path, monkeypatch, pattern, sites):
    for site, name in zip("abcde", ["a.csv", "2024/b.csv", "2025/c.csv", "d.txt", "_temporary/e.csv"], strict=True):
        write(CLEAN.replace("007", site), name)
    monkeypatch.chdir(tmp_path)
    db.load(usage=pattern)
    assert sorted(stored(db, "site_id")) == sorted(sites * 3)
    with pytest.raises(CaltrackError, match=r"no file at \*.xlsx"):
        db.load(usage="*.xlsx")


@pytest.mark.parametrize("in_place", [False, True])
def test_the_keys_of_partitions_are_columns(db, tmp_path, in_place):
    rows = pd.DataFrame({"plot": ["007", "a/b"], "commodity": ["gas", None], "dt": "2024-01-13", "value": [1.0, 2.0]})
    folder, columns = (
        partitioned(rows, tmp_path / "lake", "plot, commodity, dt"),
        {"site_id": "plot", "start_time": "dt"},
    )
    (warning,) = db.load(usage=folder, columns=columns, fuel="electricity", in_place=in_place).warnings
    assert "gas, which stands in place of electricity" in warning
    assert stored(db) == [("007", "gas", 1, "2024-01-13 00:00"), ("a/b", "electricity", 2, "2024-01-13 00:00")]


def test_a_key_of_unknown_meaning_that_holds_a_fuel_is_not_passed_over(db, write):
    path = write("Date,kWh\n13 Jan 2024,1\n", "product=gas/part.csv")
    with pytest.raises(CaltrackError, match="speaks of gas"):
        db.load(usage=path, site="a")
    assert "--column fuel=product" in db.load(usage=path, site="a", fuel="electricity").warnings[0]
    assert db.load(usage=path, site="a", columns={"fuel": "product"}, replace=True).warnings == []
    assert stored(db, "fuel") == ["gas"]


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["", "*/*.parquet"])
def test_a_run_sees_partitions_that_were_added_or_rewritten_but_not_one_that_was_unloaded(db, tmp_path, pattern):
    portfolio = Portfolio()
    portfolio.site("a", daily())
    frames = {name: frame for name, (frame,) in portfolio.frames().items()}
    rows = frames.pop("usage").rename(columns={"value": "amount"})
    rows = rows.assign(part=rows.start_time.dt.to_period("Q").astype(str))
    lake = partitioned(rows[rows.part < "2022Q4"], tmp_path / "lake", "part")
    db.load(**frames)
    db.load(usage=lake / pattern, in_place=True, columns={"value": "amount"})
    db.unload(lake / "part=2022Q2")
    shutil.rmtree(lake / "part=2022Q1")
    partitioned(rows[rows.part.isin(["2022Q1", "2022Q4"])], lake, "part")
    summary = db.run()
    counted = rows[rows.part.isin(["2022Q1", "2022Q3", "2022Q4"])].amount
    assert summary.portfolios[0]["savings"] == pytest.approx(counted.sum() / 9)
    assert len(summary.loaded.files) == 2
    assert any("taken the place" in warning for warning in summary.warnings)

"""The Spark engine gives the tables of one machine, on a local cluster with two executors."""

import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.shards import pieces, spark
from tests.conftest import DEMO
from tests.support.synthetic import Results, assert_same_tables, result_tables

SETTINGS = {
    "method": ["auto", "hourly", "imt"],
    "backtest": True,
    "day_types": True,
    "group_by": ["sector", "lot"],
    "time_of_use": [{"name": "evening", "start_hour": 16, "end_hour": 21}],
}
SHARDS = 3


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    """The demo with Parquet usage, sites to match to stations, and rows that belong to nobody."""
    folder = shutil.copytree(DEMO, tmp_path_factory.mktemp("spark") / "it's [all] here")
    for path in list((folder / "usage").glob("*.csv")):
        usage = pd.read_csv(path, dtype={"site_id": str}, parse_dates=["start_time"])
        usage = usage[~((usage.site_id == "0102") & (usage.fuel == "gas") & (usage.start_time >= "2023-03-13"))]
        strays = usage.head(4).assign(site_id=["unlisted", "unlisted too", None, " "])
        pd.concat([usage, strays]).to_parquet(path.with_suffix(".parquet"), index=False)
        path.unlink()
    sites = pd.read_csv(folder / "sites.csv", dtype=str).set_index("site_id")
    sites.loc[["0102", "0202"], ["station_id", "latitude", "longitude"]] = [[None, "42", "-88"], [None, "38", "-121"]]
    sites.to_csv(folder / "sites.csv")
    projects = pd.read_csv(folder / "projects.csv", dtype=str)
    projects.assign(lot=projects.index % 2).to_csv(folder / "projects.csv", index=False)
    (folder / "stations.csv").write_text(
        "station_id,latitude,longitude\nclosed,42,-88.01\nlakeside,42,-87\nvalley,38,-120\n,1,1\nnowhere,,\n"
    )
    weather = pd.read_parquet(folder / "weather.parquet")
    pd.concat([weather, weather.head(2).assign(station_id=None)]).to_parquet(folder / "weather.parquet", index=False)
    (folder / "events.csv").write_text(
        "site_id,date,end_date,kind,fuel\n0201,2023-07-01,2023-07-09,non_routine,\n0102,2023-04-01,,meter_removed,gas\n"
    )
    return folder


@pytest.fixture(scope="module")
def cluster():
    with spark.session("local-cluster[2,1,2048]") as session:
        yield session


@pytest.fixture(scope="module")
def sharded(inputs, cluster, tmp_path_factory):
    """Results of a run in which one task wrote its Parquet, spoilt it and failed; and each attempt's process."""
    scratch = tmp_path_factory.mktemp("sharded")
    run_shard = spark._run_shard

    def fail_once(job, shard, dealt):
        import os

        from pyspark import TaskContext

        attempt = TaskContext.get().attemptNumber()
        (scratch / f"attempt {shard} {attempt} {os.getpgid(0)}").touch()
        outcomes = list(run_shard(job, shard, dealt))
        if (shard, attempt) == (1, 0):
            (job.folder / "period_savings" / "part-000001.parquet").write_text("half a file")
            raise OSError("this executor's disk broke")
        return outcomes

    with pytest.MonkeyPatch.context() as patch, caltrack_duck.connect(scratch / "sharded.duckdb") as database:
        patch.setattr(spark, "_run_shard", fail_once)
        # The hourly file is cut, with a site on both sides of the cut.
        patch.setattr(pieces, "MOST_ROWS", 50_000)
        summary = database.run(inputs, engine=caltrack_duck.Spark(cluster, shards=SHARDS), **SETTINGS)
        yield Results(database, summary), [path.name.split()[1:] for path in scratch.glob("attempt *")]


@pytest.mark.spark
def test_the_tables_are_those_of_one_machine_though_a_task_was_retried(inputs, sharded):
    results, attempts = sharded
    assert sorted(attempt[:2] for attempt in attempts) == [["0", "0"], ["1", "0"], ["1", "1"], ["2", "0"]]
    assert len({process for *_, process in attempts}) == 2
    with caltrack_duck.connect() as alone:
        summary = alone.run(inputs, **SETTINGS)
        expected = result_tables(alone.connection)
        assert results.database.explain("0102") == alone.explain("0102")
    assert expected["site_savings"].empirical_uncertainty.notna().any()
    assert {"nearer_stations_passed_over", "rows_without_id", "absent_meter"} <= set(expected["findings"].code)
    assert_same_tables(result_tables(results.database.connection), expected)
    assert str(results.summary) == str(summary)


@pytest.mark.spark
def test_the_results_are_parquet_that_spark_reads_and_a_report_shows(sharded, cluster, tmp_path):
    results, _ = sharded
    [(path,)] = results.database.sql("select path from duckdb_databases() where not internal").fetchall()
    [folder] = Path(f"{path}.results").iterdir()
    for table in ("period_savings", "portfolio_savings"):
        assert cluster.read.parquet(str(folder / table)).count() == len(results.rows(table))
    assert not [test.name for test in results.database.test() if test.failures]
    results.database.report(tmp_path / "report.html")
    assert "0102" in (tmp_path / "report.html").read_text()


@pytest.mark.spark
def test_the_command_line_runs_and_a_lost_folder_does_not_block_the_next_run(cli, inputs, cluster, tmp_path):
    db = tmp_path / "program.duckdb"
    code, out, _ = cli("run", inputs, "--db", db, "--engine", "spark", "--spark-results", tmp_path / "out")
    assert (code, "electricity" in out) == (0, True)
    shutil.rmtree(tmp_path / "out")
    assert cli("run", "--db", db)[0] == 0


@pytest.mark.spark
def test_a_task_that_keeps_failing_changes_nothing(cli, inputs, cluster, demo_file, tmp_path):
    db = shutil.copy(demo_file, tmp_path / "program.duckdb")
    with caltrack_duck.connect(db) as database:
        with pytest.raises(caltrack_duck.CaltrackError, match=r"A Spark task failed: .*memory_limit.*Nothing stored"):
            database.run(inputs, engine=caltrack_duck.Spark(cluster, memory_limit="plenty"))
        assert database.sql("select count(*) from runs").fetchall() == [(1,)]
    assert not list(tmp_path.glob("*.results/*"))


def test_the_pieces_are_the_usage_in_order(inputs, monkeypatch):
    monkeypatch.setattr(pieces, "MOST_ROWS", 20_000)
    with caltrack_duck.connect() as database:
        database.load(usage=inputs / "usage", in_place=True)
        queries, rows = pieces.of_usage(database.connection)
        usage = database.sql("from usage").df()
    parts = [duckdb.sql(query).df() for query in queries]
    assert rows == len(usage)
    assert max(map(len, parts)) == 20_000
    # The view may read its files in any order, but each meter's rows keep theirs.
    cut, whole = (
        rows.sort_values(["site_id", "fuel"], kind="stable", ignore_index=True) for rows in (pd.concat(parts), usage)
    )
    pd.testing.assert_frame_equal(cut, whole, check_dtype=False)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--engine", "spark"], "reads usage from Parquet files"),
        ([DEMO, "--engine", "spark"], "Only Parquet files"),
        (["--engine", "flink"], "must be duckdb, spark"),
        (["--shards", "4"], "go with --engine spark"),
        (["--engine", "spark", "--select", "findings"], "cannot run on Spark"),
    ],
)
def test_what_cannot_run_on_spark_is_refused_before_it_starts(cli, demo_file, tmp_path, options, cause):
    code, _, err = cli("run", "--db", shutil.copy(demo_file, tmp_path), *options)
    assert code == 2
    assert cause in err

"""`caltrack-duck run` on good and bad folders. After any error, what was stored is as it was."""

import json
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pyarrow as pa
import pytest

import caltrack_duck
from tests.conftest import ROOT
from tests.support.synthetic import Portfolio, Results, daily

pytestmark = pytest.mark.slow


def write_folder(portfolio, folder):
    folder.mkdir()
    for name, (frame,) in portfolio.frames().items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return folder


def one_site(**options):
    portfolio = Portfolio()
    portfolio.site("007", daily(), **options)
    return portfolio


def stored(path):
    with duckdb.connect(str(path), read_only=True) as connection:
        tables = ("sites", "usage", "site_savings", "runs")
        return [connection.sql(f"select columns(*)::varchar from {table} order by all").fetchall() for table in tables]


@pytest.fixture
def folder(tmp_path):
    return write_folder(one_site(), tmp_path / "it's [in]puts")


@pytest.fixture
def db(demo_file, tmp_path):
    return shutil.copy(demo_file, tmp_path / "program.duckdb")


def test_unreadable_meters_are_excluded_with_a_warning_and_the_rest_carry_on(cli, tmp_path, db):
    portfolio = one_site()
    portfolio.site("zone", daily(), time_zone="Mars/Olympus")
    portfolio.site("fuel", daily(), fuel="coal")
    portfolio.site("unit", daily().assign(unit="kW"))
    folder = write_folder(portfolio, tmp_path / "inputs")
    (folder / "caltrack.toml").write_text("reporting_days = 30\nconfidence = 0.8\n")

    code, out, err = cli("run", folder, "--db", db, "--reporting-days", 100)

    assert code == 0
    saved = 0.1 * daily(saved=0).value[365:465].sum()
    assert f"{saved:,.0f} ± 0.0 kWh" in out
    assert "80%" in out
    with caltrack_duck.connect(db) as database:
        results = Results(database)
        assert set(results.rows("site_savings").site_id) == {"007", "zone", "fuel", "unit"}
        for site, reason, typed in [
            ("zone", "unknown_time_zone", "Mars/Olympus"),
            ("fuel", "unknown_fuel", "coal"),
            ("unit", "unknown_unit", "kW"),
        ]:
            assert results.savings(site).status == "excluded"
            assert results.finding(site, reason).message in err
            assert f'"{typed}"' in err
            assert reason in out
        run = results.one("runs", run_id=2)
        assert (run.version, run.format_version) == (caltrack_duck.__version__, 3)
        assert json.loads(run.settings)["reporting_days"] == 100
        assert {entry["input_table"] for entry in json.loads(run.inputs)} == {"sites", "projects", "usage", "weather"}


def without_value_column(folder):
    pd.read_csv(folder / "usage.csv").drop(columns="value").to_csv(folder / "usage.csv", index=False)


def with_unknown_zone(folder):
    (folder / "sites.csv").write_text("site_id,time_zone,station_id\n007,Eastern,daily\n")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (shutil.rmtree, ["no folder"]),
        (lambda folder: (folder / "weather.csv").unlink(), ["no weather file"]),
        (without_value_column, ["usage.csv", "value", "start_time"]),
        (with_unknown_zone, ["No meter can be read", "Eastern"]),
        (lambda folder: (folder / "caltrack.toml").write_text("confidence = 90"), ["caltrack.toml", "confidence"]),
        (lambda folder: (folder / "caltrack.toml").write_text("confidence: 0.9"), ["caltrack.toml", "line 1"]),
    ],
)
def test_bad_input_is_one_message_and_changes_nothing(cli, folder, db, demo_file, spoil, words):
    spoil(folder)
    code, out, err = cli("run", folder, "--db", db)
    assert (code, out, err.count("error:")) == (2, "", 1)
    assert [word for word in words if word not in err] == []
    assert stored(db) == stored(demo_file)


def test_a_failed_first_run_leaves_no_file(cli, tmp_path):
    assert cli("run", tmp_path / "absent", "--db", tmp_path / "new.duckdb")[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_a_database_that_another_process_holds_is_refused(cli, folder, db, demo_file):
    hold = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", hold, db], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        code, _, err = cli("run", folder, "--db", db)
    assert code == 2
    assert f"locked by process {holder.pid}" in err
    assert stored(db) == stored(demo_file)


@pytest.mark.parametrize("content", [b"", b"site_id,value\n1,2\n", b"SQLite format 3\0" + bytes(200)])
def test_a_file_that_is_not_a_database_is_refused_untouched(cli, folder, tmp_path, content):
    (tmp_path / "file.csv").write_bytes(content)
    code, _, err = cli("run", folder, "--db", tmp_path / "file.csv")
    assert code == 2
    assert "not a DuckDB database" in err
    assert (tmp_path / "file.csv").read_bytes() == content


def test_a_newer_format_is_refused_untouched(cli, folder, db):
    with duckdb.connect(str(db)) as connection:
        connection.execute("update caltrack_meta.properties set value = 99 where name = 'format_version'")
    before = db.read_bytes()
    code, _, err = cli("run", folder, "--db", db)
    assert code == 2
    assert "format version 99" in err
    assert db.read_bytes() == before


@pytest.mark.parametrize("table", ["usage", "site_savings", "Findings"])
def test_a_users_table_is_never_overwritten(cli, folder, db, table):
    with duckdb.connect(str(db)) as connection:
        connection.execute(f"create or replace table {table} as select 'mine' as owner")
    code, _, err = cli("run", folder, "--db", db)
    assert code == 2
    assert f"called {table.lower()} that caltrack-duck did not write" in err
    with duckdb.connect(str(db)) as connection:
        assert connection.sql(f"from {table}").fetchall() == [("mine",)]


def test_inputs_can_be_frames_arrow_tables_files_or_the_users_own_tables(tmp_path):
    frames = {name: frame for name, (frame,) in one_site().frames().items()}
    frames["weather"].to_parquet(tmp_path / "weather.parquet")
    with (
        caltrack_duck.connect(tmp_path / "program.duckdb") as database,
        duckdb.connect(tmp_path / "program.duckdb") as own,
    ):
        own.execute("create table projects as select '007' as SITE_ID, date '2022-01-01' as start_date")
        database.load(sites=frames["sites"], usage=pa.table(frames["usage"]), weather=tmp_path / "weather.parquet")
        summary = database.run(method="daily", max_cvrmse=float("inf"))
        saved = database.sql("select savings from portfolio_savings").df().savings.item()
        assert saved == summary.portfolios[0]["savings"] == pytest.approx(0.1 * daily(saved=0).value[365:].sum())
        assert own.sql("select hdd(50, 65), cdd(50, 65), hdd(null, 65)").fetchall() == [(15, 0, None)]


def test_control_characters_in_a_warning_are_spelt_out(cli, tmp_path):
    portfolio = one_site()
    portfolio.site("\x1b[2J", daily(), fuel="coal")
    code, out, err = cli("run", write_folder(portfolio, tmp_path / "inputs"), "--db", tmp_path / "new.duckdb")
    assert code == 0
    assert "\\x1b[2J" in err
    assert "\x1b" not in out + err


def test_only_a_small_program_gets_small_blocks(cli, tmp_path):
    """Readings are not compressed as well in them."""
    folder = shutil.copytree(ROOT / "examples" / "heat_pumps", tmp_path / "inputs")
    assert cli("run", folder, "--db", tmp_path / "small.duckdb")[0] == 0
    assert (tmp_path / "small.duckdb").stat().st_size < 4e6
    assert cli("load", "sites", folder / "sites.csv", "--db", tmp_path / "large.duckdb")[0] == 0
    with caltrack_duck.connect(tmp_path / "large.duckdb") as database:
        assert database.sql("select block_size from pragma_database_size()").fetchall() == [(262144,)]

"""Nothing of a forgotten site is left in any table, or in any file beside the database."""

import lzma
import struct

import duckdb
import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from caltrack_duck.storage import catalog
from tests.conftest import ROOT
from tests.support.synthetic import Portfolio, daily, intervals

pytestmark = pytest.mark.slow

SITE, READING = "Zq7'secret-0042", 77777.125
# Its id, what else names its owner, and one of its readings.
SECRETS = ["secret-0042", "Ada Quillfeather", "Quillfeather", str(READING)]


def found_in_tables(connection):
    found = []
    for schema, name in connection.sql("select schema_name, table_name from duckdb_tables()").fetchall():
        rows = f"""select cast(stored as varchar) as text from "{schema}"."{name}" as stored"""
        if connection.execute(f"from ({rows}) where regexp_matches(text, ?) limit 1", ["|".join(SECRETS)]).fetchall():
            found.append(name)
    return found


def found_in_bytes(folder):
    needles = [*(secret.encode() for secret in SECRETS), struct.pack("<d", READING)]
    files = (path for path in folder.rglob("*") if path.is_file())
    return [path.name for path in files if any(needle in path.read_bytes() for needle in needles)]


def connect(path):
    """Compression would hide from the search what is still there."""
    database = caltrack_duck.connect(path, threads=1)
    database.connection.execute("set force_compression = 'uncompressed'")
    return database


def others():
    portfolio = Portfolio()
    for site, base in (("a", 20), ("b", 30)):
        portfolio.site(site, daily(base=base))
    return portfolio


@pytest.fixture(scope="module")
def forgotten(tmp_path_factory):
    folder, files, portfolio = tmp_path_factory.mktemp("database"), tmp_path_factory.mktemp("files"), others()
    portfolio.site(SITE, daily(base=50).assign(value=lambda rows: rows.value.mask(rows.index == 400, READING)))
    portfolio.tables["sites"][-1]["owner"] = SECRETS[1]
    portfolio.add("events", site_id=SITE, date="2022-05-01", kind="non_routine")
    portfolio.add("reviews", site_id=SITE, decision="accept", note=f"Asked {SECRETS[1]}")
    database = connect(folder / "program.duckdb")
    database.load(**portfolio.frames())
    header = "site_id,fuel,start_time,value\n"
    for name, text, options in [
        ("Quillfeather.csv", f"date,kWh\n2022-02-05,{READING}\n2022-02-06,1\nnever,{READING}\n", {"site": SITE}),
        (
            f"with {SITE}.csv",
            f"{header}{SITE},electricity,2022-02-05,3\n{SITE},electricity,x,4\na,electricity,2022-02-05,9\n",
            {},
        ),
    ]:
        (files / name).write_text(text)
        database.load(usage=files / name, corrects=True, **options)
    database.run(reporting_days=300)
    database.load(sites=pd.DataFrame([{"site_id": SITE, "time_zone": "UTC", "station_id": "daily"}]))
    lines = "select site_id, 1.5 as amount, site_id || '.csv' as loads from sites"
    database.connection.execute(f"create or replace table settlement_lines as {lines}")
    catalog.mark_ours(database.connection, "settlement_lines")
    database.connection.execute("checkpoint; create table mine as select 7 as number; comment on table mine is 'Mine'")
    (folder / "program.duckdb.tmp").mkdir(exist_ok=True)
    (folder / "program.duckdb.tmp" / "duckdb_temp_block-1.block").write_text(SITE)
    (folder / "program.duckdb").chmod(0o600)
    before = found_in_tables(database.connection), found_in_bytes(folder)
    with database:
        yield database, folder, database.forget(SITE), before


def test_no_table_and_no_byte_is_left(forgotten):
    database, folder, _, (tables, files) = forgotten
    assert {"superseded_usage", "rejected_rows", "loads", "runs", "changes", "findings", "reviews"} <= set(tables)
    assert "program.duckdb" in files
    assert (found_in_tables(database.connection), found_in_bytes(folder)) == ([], [])
    # The new file is compressed, so it is also searched for blocks that belong to no table.
    assert database.sql("select free_blocks from pragma_database_size()").fetchall() == [(0,)]


def test_it_says_what_it_cannot_reach(forgotten):
    (warning,) = forgotten[2].warnings
    assert ("Quillfeather.csv" in warning, "evidence folders" in str(forgotten[2])) == (True, True)


def test_the_rest_of_the_file_is_as_it_was(forgotten):
    database, folder, _, _ = forgotten
    lines = database.sql("from settlement_lines order by all").fetchall()
    assert lines == [("a", 1.5, "a.csv"), ("b", 1.5, "b.csv"), (None, 1.5, None)]
    assert database.sql("select comment from duckdb_tables() where table_name = 'mine'").fetchall() == [("Mine",)]
    assert (folder / "program.duckdb").stat().st_mode & 0o777 == 0o600
    assert database.sql("from savings_between('2022-01-01', '2022-06-30')").fetchall()


def test_the_totals_are_those_of_the_other_sites(forgotten):
    database = forgotten[0]
    use = {site: daily("2022-01-01", base=base).value[:300] for site, base in (("a", 20), ("b", 30))}
    expected = sum(days.sum() / 9 for days in use.values()) + use["a"][35] - 9
    assert database.sql("select sites, savings from stated_savings").fetchall() == [(2, pytest.approx(expected))]


def test_no_unload_brings_it_back(forgotten):
    database = forgotten[0]
    [(load,)] = database.loads().filter("kind = 'corrects'").select("load_id").fetchall()
    assert "1 superseded row returned" in str(database.unload(load))
    assert found_in_tables(database.connection) == []


def test_one_building_goes_but_not_the_weather_that_came_with_it():
    frames = others().frames()
    with caltrack_duck.connect(threads=1) as database:
        database.load(usage=daily(), weather=frames["weather"], site=SITE, fuel="gas")
        database.forget(SITE)
        assert (found_in_tables(database.connection), len(database.sql("from usage"))) == ([], 0)
        assert database.loads().select("input_table").fetchall() == [("weather",)]


def test_what_is_not_ours_is_named_and_left(tmp_path):
    rows = pd.DataFrame({"site_id": [SITE, "a"], "fuel": "gas", "start_time": pd.Timestamp("2022-01-01"), "value": 1.0})
    rows.to_parquet(tmp_path / "reads.parquet")
    with connect(tmp_path / "program.duckdb") as database:
        database.load(usage=tmp_path / "reads.parquet", in_place=True)
        database.connection.execute("create table sites as select site_id, 'UTC' as time_zone from usage")
        said = " ".join(database.forget(SITE).warnings)
        assert all(words in said for words in ("reads.parquet", "sites are in a table or view of your own"))
        assert len(database.sql("from sites")) == 2
        database.connection.execute("delete from sites where site_id != 'a'")
        rows[1:].to_parquet(tmp_path / "reads.parquet")
        with pytest.raises(CaltrackError, match="rewritten all the same"):
            database.forget(SITE)
        with duckdb.connect(tmp_path / "program.duckdb"), pytest.raises(CaltrackError, match="another connection"):
            database.forget("a")
    assert found_in_bytes(tmp_path) == []


def test_kept_hours_go_and_so_do_its_own_station_and_the_user_s_models(tmp_path, cli):
    portfolio, hours = others(), pd.date_range("2021-01-01", "2022-02-02", freq="h", tz="UTC")
    portfolio.add("weather", station_id=SITE, observed_at=hours, temperature_f=50 + 9 * np.sin(np.arange(len(hours))))
    use = intervals(end="2022-02-01").assign(value=lambda rows: rows.value.mask(rows.index == 9000, READING))
    portfolio.site(SITE, use, station_id=SITE)
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "names.sql").write_text("select list(site_id) as ids from {{ ref('site_savings') }}")
    with connect(tmp_path / "program.duckdb") as database:
        database.load(**portfolio.frames())
        database.run(models=tmp_path / "models", method=["auto", "hourly"])
        assert len(database.sql("from period_savings where method = 'hourly' and observed = ?", [READING])) == 1
    code, out, err = cli("forget", SITE, "--db", tmp_path / "program.duckdb")
    assert (code, "made anew" in out, "Dropped names" in err) == (0, True, True)
    assert found_in_bytes(tmp_path) == []
    with caltrack_duck.connect(tmp_path / "program.duckdb") as database:
        assert found_in_tables(database.connection) == []
        assert database.sql("select sites from stated_savings").fetchall() == [(2,)]


def test_a_site_is_forgotten_in_the_first_format(tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress((ROOT / "tests" / "formats" / "v1.duckdb.xz").read_bytes()))
    with caltrack_duck.connect(path, threads=1) as database:
        sites = [site for (site,) in database.sql("select distinct site_id from site_savings order by all").fetchall()]
        database.forget(sites[0])
        assert database.sql("select list(distinct site_id order by site_id) from site_savings").fetchall() == [
            (sites[1:],)
        ]
        assert database.sql("select count(*) from usage where site_id = ?", [sites[0]]).fetchall() == [(0,)]

"""`export` and `query`, read back with other libraries than those that wrote the files."""

import csv
import datetime as dt
import json

import openpyxl
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError

FORMULAS = ["=1+1", "+cmd|' /C calc'!A0", "-2+3", "@SUM(A1)", "\t=1", "  =1"]
HARMLESS = ["0101", "-5", 'a,"b"\nc', "http://example.org", "Müller", "{=1}", "<r>a & b</r>"]
READERS = {
    "csv": lambda path: pd.read_csv(path, dtype={"site_id": str}),
    "parquet": pd.read_parquet,
    "xlsx": lambda path: pd.read_excel(path, dtype={"site_id": str}, engine="openpyxl"),
    "json": lambda path: pd.DataFrame(json.loads(path.read_text(encoding="utf-8"))),
}


@pytest.fixture
def database():
    with caltrack_duck.connect() as database:
        database.connection.execute('create table texts as select unnest(?) as "=name"', [FORMULAS + HARMLESS])
        yield database


@pytest.mark.parametrize("suffix", READERS)
def test_every_format_round_trips(cli, demo, demo_file, tmp_path, suffix):
    path = tmp_path / f"it's [1].{suffix}"
    assert cli("export", "site_savings", "--db", demo_file, "--out", path)[0] == 0
    written, stored = READERS[suffix](path), demo.rows("site_savings")
    assert list(written.columns) == list(stored.columns)
    assert list(written.site_id) == list(stored.site_id)
    assert list(written.savings) == pytest.approx(list(stored.savings), rel=1e-14, nan_ok=True)
    assert list(tmp_path.iterdir()) == [path]


def test_csv_defuses_formulas_and_nothing_else(database, tmp_path):
    database.export("texts", tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(encoding="utf-8", newline="") as file:
        assert [row[0] for row in csv.reader(file)] == [f"'{text}" for text in ["=name", *FORMULAS]] + HARMLESS


def test_xlsx_keeps_text_as_typed(database, tmp_path):
    database.export("texts", tmp_path / "t.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"]
    assert [cell.value for cell in cells] == ["=name", *FORMULAS, *HARMLESS]
    assert {cell.data_type for cell in cells} == {"s"}


def test_xlsx_writes_as_text_what_a_cell_would_change(database, tmp_path):
    values = """1234567890123456789, 'inf'::double, date '1850-01-01', timestamptz '2024-01-01 05:00+00', [1, 2],
        date '2024-02-29', true, null, -1.5"""
    database.export(database.sql(f"select {values}"), tmp_path / "t.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook(tmp_path / "t.xlsx").active[2]] == [
        *("1234567890123456789", "inf", "1850-01-01", "2024-01-01 05:00:00+00", "[1, 2]"),
        *(dt.datetime(2024, 2, 29), True, None, -1.5),
    ]


@pytest.mark.parametrize(
    ("query", "name", "message"),
    [
        ("from range(1048576)", "t.xlsx", "at most 1,048,575 rows"),
        ("select repeat('x', 32768) as note", "t.xlsx", "Row 1 of column note has 32,768 characters"),
        ("select if(range < 30000, 1, error('late')) from range(30001)", "t.json", "late"),
        ("select if(range < 30000, 1, error('late')) from range(30001)", "t.csv", "late"),
        ("select 1", "t.txt", "End its name in .csv"),
    ],
)
def test_a_failed_export_leaves_the_old_file(database, tmp_path, query, name, message):
    path = tmp_path / name
    path.write_text("before")
    with pytest.raises(CaltrackError, match=message):
        database.export(database.sql(query), path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "before"


@pytest.mark.parametrize(("name", "rows"), [("out.xlsx", 3), ("out.xlsx", 5000), ("out.csv", 5000), ("out.json", 5000)])
def test_a_full_disk_is_named(database, tmp_path, name, rows):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        with pytest.raises(CaltrackError, match="too large"):
            database.export(database.sql(f"from range({rows})"), tmp_path / name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list(tmp_path.iterdir())


def test_a_database_is_never_overwritten(database, tmp_path):
    caltrack_duck.connect(tmp_path / "odd.csv").close()
    with pytest.raises(CaltrackError, match="is a DuckDB database"):
        database.export("texts", tmp_path / "odd.csv")


def test_query_prints_a_table_csv_or_strict_json(cli, demo_file):
    query = "select '0101' as id, 1.5 as id, 'inf'::double as big, null as nothing"
    assert cli("query", query, "--db", demo_file)[1].splitlines()[2].split() == ["0101", "1.5", "inf", "NULL"]
    assert cli("query", query, "--db", demo_file, "--csv")[1].splitlines()[1] == "0101,1.5,inf,"
    printed = json.loads(cli("query", query, "--db", demo_file, "--json")[1], parse_constant=pytest.fail)
    assert printed == {"rows": [{"id": "0101", "id_2": 1.5, "big": "inf", "nothing": None}]}
    assert json.loads(cli("query", "select 1 where false", "--db", demo_file, "--json")[1]) == {"rows": []}


def test_query_says_when_it_shows_only_some_rows(cli, demo_file):
    assert "first 1,000 rows" in cli("query", "from range(1001)", "--db", demo_file)[1]
    assert "first" not in cli("query", "from range(1000)", "--db", demo_file)[1]


@pytest.mark.parametrize("query", ["describe runs", "show tables", "pivot site_savings on fuel using count(*)"])
def test_query_takes_statements_that_are_not_selects(cli, demo_file, query):
    code, out, _ = cli("query", query, "--db", demo_file)
    assert code == 0
    assert len(out.splitlines()) > 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["query", "drop table site_savings"], "read-only"),
        (["query", "selec 1"], "syntax error"),
        (["export", "site_saving", "--out", "x.csv"], "Did you mean site_savings?"),
        (["export", "runs; drop table runs", "--out", "x.csv"], "no table called"),
        (["export", "runs", "--out", "nowhere/x.csv"], "no folder nowhere"),
    ],
)
def test_mistakes_are_explained(cli, demo_file, arguments, message):
    code, out, errors = cli(*arguments, "--db", demo_file)
    assert (code, out) == (2, "")
    assert message in errors


def test_sql_works_as_the_first_call_on_an_existing_file(demo_file):
    with caltrack_duck.connect(demo_file, read_only=True) as database:
        assert database.sql("select count(*) from runs").fetchall() == [(1,)]

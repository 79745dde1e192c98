"""`export --all`: the results and no inputs, in a file that can be replaced while it is read."""

import json
import subprocess
import sys

import duckdb
import openpyxl
import pyarrow.parquet as pq
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from caltrack_duck.readers.contract import TABLES
from tests.support import synthetic

pytestmark = pytest.mark.slow

READ = """
import duckdb, sys
with duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True") as reader:
    print(flush=True), sys.stdin.read()
    print(len(reader.table("stated_group_savings")))"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    sites, path = synthetic.Portfolio(), tmp_path_factory.mktemp("published") / "program.duckdb"
    for site, wing in zip("abc", ["pair", "pair", "alone"], strict=True):
        sites.site(site, synthetic.bills(), wing=wing)
    with caltrack_duck.connect(path) as database:
        database.load(**sites.frames())
        database.run(group_by="wing")
    return path


@pytest.mark.parametrize("read_only", [True, False])
def test_a_database_is_swapped_in_under_its_reader(cli, path, tmp_path, read_only):
    export = ["export", "--all", "--db", path, "--out", out := tmp_path / "results.duckdb"]
    assert cli(*export)[0] == 0
    command = [sys.executable, "-c", READ, out, str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as reader:
        reader.stdout.readline()
        assert cli(*export, "--min-group-sites", 2)[0] == 0
        assert reader.communicate()[0].strip() == "2"
    with duckdb.connect(out, read_only=True) as published:
        comments = dict(published.sql("select table_name, comment from duckdb_tables()").fetchall())
        assert "the figure to pay on" in comments["stated_savings"]
        assert not comments.keys() & {*TABLES, "rejected_rows"}
        columns = "from duckdb_columns() where schema_name = 'main' and not internal"
        assert published.sql(f"{columns} and comment is null").fetchall() == []
        for (table,) in published.sql(f"select table_name {columns} and column_name = 'group_value'").fetchall():
            assert published.sql(f"from {table} where group_value = 'alone'").fetchall() == [], table
        assert len(published.table("group_monthly_savings")) == 12
    assert sorted(file.name for file in tmp_path.iterdir()) == ["results.duckdb"]


def test_a_folder_and_a_workbook_hold_the_same(path, tmp_path):
    with caltrack_duck.connect(path, read_only=True) as database:
        [(savings,)] = database.sql("select savings from stated_savings").fetchall()
        for name in ("folder", "folder", "book.xlsx"):
            assert database.export_all(tmp_path / name) == []
    table, book = pq.read_table(tmp_path / "folder" / "stated_savings.parquet"), openpyxl.load_workbook(tmp_path / name)
    assert table["savings"].to_pylist() == [savings]
    assert "less observed" in json.loads(table.schema.metadata[b"descriptions"])["savings"]
    assert dict(zip(*book["stated_savings"].values, strict=True))["savings"] == pytest.approx(savings)
    assert set(book.sheetnames) == {file.stem for file in (tmp_path / "folder").iterdir()} | {"descriptions"}


def test_nothing_but_an_earlier_export_is_replaced(path, tmp_path):
    duckdb.connect(tmp_path / "warehouse.duckdb").close()
    with caltrack_duck.connect(path, read_only=True) as database:
        for target in (path, tmp_path / "warehouse.duckdb", tmp_path, tmp_path / "all.csv"):
            with pytest.raises(CaltrackError, match="Name a"):
                database.export_all(target)
    assert [file.name for file in tmp_path.iterdir()] == ["warehouse.duckdb"]

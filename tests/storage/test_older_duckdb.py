"""Files open in DuckDB 1.4, and the standard's methods give the same results on 1.5, whose planner differs."""

import os
import shutil
import subprocess
import sys

import duckdb
import pytest

import caltrack_duck
from tests.conftest import DEMO, ROOT
from tests.support import synthetic
from tests.support.manual import PAGES, examples

pytestmark = pytest.mark.slow

EVERYTHING = {"method": ["auto", "hourly", "imt"], "backtest": True, "day_types": True, "group_by": ["sector"]}

# Copies each table and view to another file, then runs the queries given.
READ = """
import sys, duckdb
connection = duckdb.connect("copy.duckdb", config={"autoinstall_known_extensions": False})
connection.execute("attach 'new.duckdb' (read_only); set timezone = 'UTC'")
for name, in connection.sql("show tables from new.main").fetchall():
    connection.execute(f"create table {name} as from new.{name}")
connection.execute("use new")
for query in sys.argv[1:]:
    connection.execute(query).fetchall()
"""

RUN = f"""
import sys, caltrack_duck
with caltrack_duck.connect("old.duckdb", memory_limit="1GB") as database:
    database.run(sys.argv[1], **{EVERYTHING})
"""


def with_duckdb(release, folder, script, *arguments):
    site = folder / "site"
    pip = [sys.executable, "-m", "pip", "install", "-q", "--disable-pip-version-check", "--no-deps", "--target", site]
    subprocess.run([*pip, f"duckdb=={release}.*"], check=True)
    script = f"import duckdb; assert duckdb.__version__.startswith('{release}.')\n{script}"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), str(ROOT)])}
    subprocess.run([sys.executable, "-c", script, *arguments], cwd=folder, env=environment, check=True, timeout=300)


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    path = tmp_path_factory.mktemp("new") / "new.duckdb"
    with caltrack_duck.connect(path) as database:
        database.run(DEMO, **EVERYTHING)
        return path, synthetic.result_tables(database.connection)


def assert_has_tables(path, expected):
    with duckdb.connect(path, read_only=True) as connection:
        connection.execute("set timezone = 'UTC'")
        synthetic.assert_same_tables({name: synthetic.sorted_table(connection, name) for name in expected}, expected)


def test_1_4_reads_every_table_and_runs_the_manuals_sql(new, tmp_path):
    path, tables = new
    shutil.copy(path, tmp_path)
    queries = [found.text for page in PAGES for found in examples(page) if found.language == "sql" and not found.mark]
    with_duckdb("1.4", tmp_path, READ, *queries)
    assert_has_tables(tmp_path / "copy.duckdb", tables)


@pytest.mark.trial
def test_1_5_builds_the_same_results(new, tmp_path):
    with_duckdb("1.5", tmp_path, RUN, DEMO)
    assert_has_tables(tmp_path / "old.duckdb", new[1])

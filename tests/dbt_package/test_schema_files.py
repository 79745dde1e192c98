"""The database explains itself, from the same files as dbt's docs and the manual."""

import re
import runpy

import pytest
import sqlglot
import yaml

from caltrack_duck import dbt_checks, settings
from caltrack_duck.dbt_package.schemas import result_entries
from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import store
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.runner.graph import ordered_models
from caltrack_duck.settings import defaults
from caltrack_duck.storage.catalog import MARK
from tests.conftest import ROOT

EVERYTHING = {"method": ["auto", "hourly", "imt"], "backtest": True, "day_types": True, "group_by": ["sector"]}


def test_every_result_table_and_column_has_its_comment(demo):
    built = {name for (name,) in demo.database.sql("show tables").fetchall()}
    entries = {name: entry for name, entry in result_entries().items() if name.removeprefix("ct_") in built}
    results = f"""
        select table_name, column_name, comment from duckdb_columns()
        where schema_name = 'main' and not internal and table_name not in {list(TABLES)}"""
    described = {
        (name.removeprefix("ct_"), column["name"], column["description"])
        for name, entry in entries.items()
        for column in entry["columns"]
        if column["description"]
    }
    assert set(demo.database.sql(results).fetchall()) == described

    tables = "select table_name, comment from duckdb_tables() union all select view_name, comment from duckdb_views()"
    comments = dict(demo.database.sql(tables).fetchall())
    for name, entry in entries.items():
        assert entry["description"].startswith("One row per"), name
        assert comments[name.removeprefix("ct_")] == f"{entry['description']} {MARK}"


@pytest.mark.slow
def test_the_generated_files_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["contents"]().items():
        assert path.read_text(encoding="utf-8") == text, "Run `make docs`."


def test_the_manual_lists_every_stored_macro(demo):
    macros = demo.database.sql("select function_name from duckdb_functions() where ends_with(comment, ?)", [MARK])
    manual = (ROOT / "docs" / "sql.md").read_text(encoding="utf-8")
    names = [name for (name,) in macros.fetchall()]
    assert "hdd" in names
    assert [name for name in names if f"`{name}(" not in manual] == []


@pytest.mark.slow
def test_sqlglot_reads_each_model_as_one_query_of_the_tables_that_it_refs(demo):
    """A table named without ref() or source() would be missing from the order of a build."""
    texts = {*demo.database.compile().items(), *demo.database.compile(**EVERYTHING).items()}
    assert len(texts) > 150
    for name, text in texts:
        if name.endswith(".sql"):
            [query] = sqlglot.parse(text, "duckdb")
            assert isinstance(query, sqlglot.exp.Query), name
            own = {cte.alias for cte in query.find_all(sqlglot.exp.CTE)}
            tables = [table for table in query.find_all(sqlglot.exp.Table) if table.name and table.name not in own]
            assert [table.sql() for table in tables if not (table.db and table.this.quoted)] == [], name


def test_views_and_macros_keep_to_functions_that_duckdb_1_has(demo):
    """DuckDB 2 stores `if(a, b, c)` as a call that DuckDB 1 cannot resolve. Write `case` there instead."""
    stored = dict(
        demo.database.sql(
            "select function_name, macro_definition from duckdb_functions() where not internal"
        ).fetchall()
    )
    for given in ({}, EVERYTHING):
        resolved = settings.resolve(given) | {"absent_inputs": store.absent(demo.database.connection)}
        views = [model.name for model in ordered_models(resolved) if model.materialized == "view"]
        texts = stored | demo.database.compile(views, **given)
        assert [name for name, text in texts.items() if re.search(r'\bif"?\(', text, re.IGNORECASE)] == []


def check_under_dbt(columns=None, **given):
    needed = {name: list(table.columns) for name, table in TABLES.items() if not table.is_optional}
    dbt_checks.check(yaml.safe_dump(defaults() | given), yaml.safe_dump(needed | (columns or {})))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"confidence": 90}, "confidence must be a number between 0 and 1"),
        ({"backtest": "false"}, "backtest must be true or false"),
        ({"gas_unit": "kwh"}, 'Write the var gas_unit as "kWh"'),
        ({"method": "Daily"}, r'Write the var method as \["daily"\]'),
        ({"holidays": "US"}, r'Write the var holidays as \["US"\]'),
        ({"baseline_days": None}, "Write the var baseline_days as 365"),
        ({"min_balance_f": 95}, "is above max_balance_f"),
        ({"columns": {"usage": []}}, "Set the var usage_ref"),
        ({"columns": {"usage": ["site_id", "kwh"]}, "usage_ref": "reads"}, "The model reads has no column fuel"),
        ({"events_ref": "ephemeral"}, "The model ephemeral is not in the database"),
    ],
)
def test_dbt_refuses_what_the_models_would_misread(given, message):
    check_under_dbt(method="daily", max_cvrmse=float("inf"), min_balance_f=40, holidays=["US"])
    with pytest.raises(CaltrackError, match=message):
        check_under_dbt(**given)

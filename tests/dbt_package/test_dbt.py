"""dbt and our runner build the same tables from the same files."""

import json

import pytest

import caltrack_duck
from caltrack_duck.dbt_package.schemas import result_entries
from tests.support.hostile import HOSTILE
from tests.support.synthetic import assert_same_results
from tests.support.warehouse import Warehouse, add_every_kind_of_site

pytestmark = pytest.mark.slow

RESULTS = [name.removeprefix("ct_") for name in result_entries() if name.startswith("ct_")]
EVERYTHING = {
    "method": ["auto", "billing", "hourly", "imt", "flexible_daily", "flexible_hourly"],
    "comparison": "adjusted",
    "min_pool_sites": 3,
    "backtest_years": 3,
    "backtest": True,
    "day_types": True,
    "group_by": ["segment", "lot"],
    "max_fsu": 0.25,
    "time_of_use": [{"name": HOSTILE, "days": ["weekday"], "start_hour": 16, "end_hour": 21}],
}
SEEDS = {
    "normals": "typical_year",
    "grid_events": "calls",
    "rates": "prices",
    "contracts": "terms",
    "events": "changes",
    "reviews": "decisions",
}


def package_vars(warehouse):
    return warehouse.read("dbt_project.yml")["vars"]["caltrack_duck"]


@pytest.fixture(scope="module")
def as_shipped(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("local"))
    warehouse.dbt("deps")
    warehouse.dbt("build")
    return warehouse


@pytest.fixture(scope="module")
def with_everything(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("git"))
    warehouse.install_from_git()
    add_every_kind_of_site(warehouse)
    project, profiles = warehouse.read("dbt_project.yml"), warehouse.read("profiles.yml")
    project["vars"]["caltrack_duck"] |= EVERYTHING | {f"{name}_ref": seed for name, seed in SEEDS.items()}
    profiles["warehouse"]["outputs"]["local"]["threads"] = 4
    warehouse.write("dbt_project.yml", project)
    warehouse.write("profiles.yml", profiles)
    warehouse.dbt("deps")
    warehouse.dbt("build")
    return warehouse


@pytest.fixture(scope="module", params=["as_shipped", "with_everything"])
def both(request):
    """dbt's project, and our runner's database for the same inputs, settings and model of the user's."""
    warehouse = request.getfixturevalue(request.param)
    settings = package_vars(warehouse)
    inputs = {name.removesuffix("_ref"): settings.pop(name) for name in list(settings) if name.endswith("_ref")}
    models = warehouse.repository.parent / "models"
    models.mkdir()
    (models / "incentives.sql").write_text((warehouse.project / "models" / "incentives.sql").read_text())
    with caltrack_duck.connect() as ours:
        with warehouse.connect() as theirs:
            ours.load(**{name: theirs.table(model).to_arrow_table() for name, model in inputs.items()})
        ours.run(models=models, **settings)
        yield warehouse, ours


def assert_same(both, queries):
    warehouse, ours = both
    with warehouse.connect() as theirs:
        assert_same_results(theirs, ours.connection, queries)


def test_every_result_table_is_the_same(both):
    built = {name for (name,) in both[1].sql("show tables").fetchall()}
    assert_same(both, [*(name for name in RESULTS if name in built), "incentives"])


def test_comments_and_stored_macros_are_the_same(both):
    comments = f"""(
        select table_name, column_name, data_type, trim(comment) as comment from duckdb_columns()
        where schema_name = 'main' and table_name in {RESULTS})"""
    macros = "(select function_name, comment from duckdb_functions() where not internal and comment is not null)"
    assert_same(both, [comments, macros, "savings_between('2023-04-01', '2023-06-30')"])


def test_the_same_data_tests_pass(both):
    warehouse, ours = both
    results = json.loads((warehouse.project / "target" / "run_results.json").read_text())["results"]
    statuses = [result["status"] for result in results if result["unique_id"].startswith("test.caltrack_duck.")]
    assert len(statuses) > len(set(RESULTS) & {name for (name,) in ours.sql("show tables").fetchall()})
    assert ["fail" if test.failures else "pass" for test in ours.test()] == statuses


def test_no_table_or_method_is_compared_empty(with_everything):
    with with_everything.connect() as connection:
        tables = set(RESULTS) - {"screening"}
        assert [table for table in tables if not connection.table(table).limit(1).fetchall()] == []
        methods = connection.execute("select method from site_savings where status = 'ok' and site_id = ?", [HOSTILE])
        assert {method for (method,) in methods.fetchall()} == {"daily", *EVERYTHING["method"][1:]}
        removed = """
            select distinct observed, savings > 0 from site_savings
            where site_id = '0900' and fuel = 'gas' and status = 'ok'"""
        assert connection.sql(removed).fetchall() == [(0, True)]


def test_our_commands_read_what_dbt_built(as_shipped, cli):
    assert cli("test", "--db", as_shipped.path)[0] == 0
    code, story, _ = cli("explain", "0101", "--db", as_shipped.path)
    assert (code, "hdd_only" in story) == (0, True)


def test_a_wrong_var_stops_dbt_before_it_builds_results(as_shipped, tmp_path):
    arguments = ["--select", "+ct_stg_sites", "--vars", "{method: dialy}", "--target-path", tmp_path]
    output = as_shipped.dbt("run", *arguments, fails=True)
    assert "The setting method must be one of" in output
    assert "SKIP relation main_caltrack_internal.ct_stg_sites" in output


def test_a_build_for_development_leaves_productions_macros_alone(as_shipped):
    total = "select sum(savings) from {}.savings_between('2000-01-01', '2030-01-01')"
    with as_shipped.connect() as connection:
        before = connection.sql(total.format("main")).fetchall()
    profiles = as_shipped.read("profiles.yml")
    outputs = profiles["warehouse"]["outputs"]
    as_shipped.write(
        "profiles.yml",
        profiles
        | {"warehouse": {"target": "local", "outputs": outputs | {"dev": outputs["local"] | {"schema": "scratch"}}}},
    )
    as_shipped.dbt("build", "-t", "dev", "--vars", "{reporting_days: 30}", "--exclude-resource-type", "test")
    with as_shipped.connect() as connection:
        assert connection.sql(total.format("main")).fetchall() == [(pytest.approx(before[0][0]),)]
        assert 0 < connection.sql(total.format("scratch")).fetchall()[0][0] < before[0][0] / 2

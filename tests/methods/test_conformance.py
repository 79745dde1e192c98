"""Every registered method keeps the contract, and goes through all that follows it, by every engine.

CALTRACK_METHODS limits it to some methods, with commas between them.
"""

import os

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.dbt_package import registry
from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.display.wording import method_name
from caltrack_duck.shards import spark
from tests.support.synthetic import PROJECT, Results, assert_same_results, day_temperatures, true_use
from tests.support.warehouse import Warehouse

pytestmark = pytest.mark.slow

METHODS = os.environ.get("CALTRACK_METHODS", ",".join(registry.methods())).split(",")
SETTINGS = {"method": METHODS, "backtest": True, "backtest_years": 1, "reporting_days": 365}
SHARED_TABLES = [
    "site_savings",
    "portfolio_savings",
    "monthly_savings",
    "baseline_models",
    "backtest_errors",
    "findings",
]
each_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    """Two sites that save a tenth of their use, and one with too short a baseline. Every year has the same weather."""
    folder, random = tmp_path_factory.mktemp("conformance"), np.random.default_rng(4)
    hours = pd.date_range("2020-01-01", "2023-01-01", freq="h", inclusive="left", tz="UTC")
    daily = day_temperatures("2020-01-01", "2021-01-01").to_numpy()[hours.day_of_year - 1]
    degrees = daily + 4 * np.sin(hours.hour.to_numpy() / 24 * 2 * np.pi)
    use = true_use(degrees) / 24 * np.where(hours < PROJECT, 1, 0.9)
    usage = [
        pd.DataFrame({"site_id": site, "start_time": hours, "value": use * random.normal(1, 0.05, len(use))})[first:]
        for site, first in (("one", 0), ("two", 0), ("late", 24 * 700))
    ]
    sites = pd.DataFrame({"site_id": ["one", "two", "late"]})
    tables = {
        "sites": sites.assign(time_zone="UTC", station_id="roof"),
        "projects": sites.assign(start_date=PROJECT),
        "usage": pd.concat(usage).assign(fuel="electricity"),
        "weather": pd.DataFrame({"station_id": "roof", "observed_at": hours, "temperature_f": degrees}),
        "normals": pd.DataFrame({"month": hours.month, "day": hours.day, "hour": hours.hour, "temperature_f": degrees})[
            hours.year == 2021
        ].assign(station_id="roof"),
    }
    for name, frame in tables.items():
        frame.to_parquet(folder / f"{name}.parquet", index=False)
    return folder


@pytest.fixture(scope="module")
def results(inputs):
    with caltrack_duck.connect() as database:
        yield Results(database, database.run(inputs, **SETTINGS))


@each_method
def test_it_yields_the_columns_of_the_contract(results, method):
    entry = registry.methods()[method]
    for kind, contract in package_macros({}).method_contract().items():
        if contract.get("when") in (None, *entry["grains"], *entry.get("can", [])):
            required = {name for names, _ in contract["required"] for name in names.split()}
            assert required <= set(results.database.sql(f"from caltrack_internal.ct_{entry['folder']}__{kind}").columns)


@each_method
def test_it_finds_the_known_saving_and_leaves_out_a_short_baseline(results, method):
    for site in ("one", "two"):
        row = results.savings(site, method=method)
        assert (row.status, row.reporting_days) == ("ok", 365)
        assert row.savings / row.counterfactual == pytest.approx(0.1, abs=0.01)
        assert 0 < row.uncertainty < row.counterfactual
        assert results.periods(site, method=method).savings.sum() == pytest.approx(row.savings)
        baseline = results.rows("baseline_periods", site, method=method)
        assert baseline.days.sum() == 365
        assert baseline.fitted.sum() == pytest.approx(baseline.observed.sum(), rel=0.01)
    assert results.savings("late", method=method).status == "insufficient_data"


@each_method
def test_it_has_a_portfolio_and_a_backtest(results, method):
    total = results.one("portfolio_savings", method=method)
    assert total.sites == 2
    assert total.savings == pytest.approx(results.rows("site_savings", method=method, status="ok").savings.sum())
    assert results.one("weighted_savings", method=method, measure="cumulative").variance > 0
    year = results.one("backtest_summary", method=method, months=12)
    assert year.sites == 2
    assert abs(year.bias) < 0.01


@pytest.mark.skipif(len(METHODS) < 2, reason="one method has no rival")
def test_the_summary_names_the_method_that_forecast_best(results):
    errors = results.rows("backtest_errors", months=12)
    misses = errors.error.abs().groupby(errors.method).sum() / errors.observed.groupby(errors.method).sum()
    assert f"Electricity: {misses.idxmin()} forecast best" in str(results.summary)


@each_method
def test_it_is_explained(results, method):
    story = (
        results.database.explain("one").split(f"Electricity, {method_name(method)} method")[1].split("Electricity,")[0]
    )
    for part in (
        "Counted in the portfolio",
        f"The model is {results.model('one', method=method).model}",
        "Uncertainty",
    ):
        assert part in story


def test_the_data_tests_pass_and_the_report_shows_every_method(results, tmp_path):
    assert [test.name for test in results.database.test() if test.failures] == []
    results.database.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [method for method in METHODS if f"Electricity, {method_name(method)} method" not in page] == []


@pytest.mark.trial
def test_dbt_gives_the_same(inputs, results, tmp_path):
    warehouse = Warehouse(tmp_path)
    warehouse.read_folder(inputs, SETTINGS)
    warehouse.dbt("deps")
    warehouse.dbt("run", "--select", *(f"+ct_{name}" for name in SHARED_TABLES))
    with warehouse.connect() as connection:
        assert_same_results(connection, results.database.connection, SHARED_TABLES)


@pytest.mark.spark
@pytest.mark.trial
def test_spark_gives_the_same(inputs, results, tmp_path):
    with spark.session("local[2]") as session, caltrack_duck.connect(tmp_path / "spark.duckdb") as database:
        database.run(inputs, engine=caltrack_duck.Spark(session, shards=2), **SETTINGS)
        assert_same_results(database.connection, results.database.connection, SHARED_TABLES)

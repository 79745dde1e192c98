"""Coverage of the empirical intervals, over many simulated programs.

One program has one draw of the drift that its sites share, so coverage needs hundreds of programs. Their placebo
errors are simulated here, and go through the real pooling models, with each program posing as a method.
"""

import duckdb
import numpy as np
import pandas as pd
import pytest

from caltrack_duck import settings as setting_checks
from caltrack_duck.runner.build import build_models
from caltrack_duck.runner.graph import ordered_models

PROGRAMS, SITES = 300, 30
# The size of the drift that sites share, relative to their own, and the years of history before the projects.
WORLDS = {"independent": (0, 3), "shared": (0.7, 3), "shared_long": (0.7, 6), "dominant": (3, 6)}
# Beyond what one past year can tell.
UNKNOWABLE = {"dominant_short": (3, 2)}


def simulate(world, shared, years, random):
    """Each site's error at each quarter: the year before it, less the year after. The last one is the project's."""
    quarters = 4 * (years + 1)
    steps = random.standard_t(5, (PROGRAMS, SITES, quarters)) + shared * random.normal(size=(PROGRAMS, 1, quarters))
    totals = np.pad(steps.cumsum(axis=2).cumsum(axis=2), [(0, 0), (0, 0), (1, 0)])
    errors = 2 * totals[:, :, 4:-4] - totals[:, :, :-8] - totals[:, :, 8:]
    size = random.lognormal(0, 0.7, (PROGRAMS, SITES, 1))
    program, site, quarter = np.indices(errors.shape).reshape(3, -1)
    return pd.DataFrame(
        {
            "world": world,
            "program": program,
            "site_id": site,
            "days_before": (quarter.max() - quarter) * 365 // 4,
            "size": np.broadcast_to(size, errors.shape).ravel(),
            "error": (size * errors / 100).ravel(),
        }
    )


STAND_INS = {
    "ct_placebo_errors": """
        select *, size as counterfactual, date '2022-01-01' - cast(days_before as integer) as placebo_date
        from errors where days_before >= 365""",
    "ct_forecast_spans": "select *, 0 as reporting_year, 365 as span_days, 1 as stretch from projects",
    "ct_scope_members": """
        select analysis_key, dense_rank() over (order by method) as scope_key, method, 'portfolio' as scope
        from projects""",
    "ct_analysis_years": "select analysis_key, 1 as reporting_year from projects",
}


@pytest.fixture(scope="module")
def connection():
    random = np.random.default_rng(0)
    connection = duckdb.connect()
    worlds = [simulate(world, *terms, random) for world, terms in (WORLDS | UNKNOWABLE).items()]
    connection.register("simulated", pd.concat(worlds))
    connection.execute("""
        create table errors as
        select *, world || ' ' || program as method, 'gas' as fuel, 12 as months, 0.05 as volatility from simulated;
        create table projects as select *, row_number() over () as analysis_key from errors where days_before = 0;
        create schema caltrack_internal""")
    for name, query in STAND_INS.items():
        connection.execute(f"create view caltrack_internal.{name} as {query}")
    settings = setting_checks.resolve({}, {"backtest": True})
    models = ordered_models(settings, ["ct_backtest__margins"])
    needed = {"ct_backtest__margins"}
    for model in reversed(models):
        if model.name in needed:
            needed |= model.refs - STAND_INS.keys()
    relations = {model.name: model.relation for model in models}
    build_models(connection, [model for model in models if model.name in needed], relations, settings, lambda *_: None)
    connection.execute("use caltrack_internal")
    return connection


def portfolios(connection, world):
    query = """
        select sum(error) as savings, sum(size) as counterfactual, any_value(margin) as empirical_uncertainty
        from main.projects join ct_scope_members using (analysis_key) join ct_backtest__margins using (scope_key)
        where world = ? group by scope_key"""
    return connection.execute(query, [world]).df()


@pytest.mark.parametrize("world", WORLDS)
def test_site_intervals_hold_the_truth_nine_times_in_ten(connection, world):
    query = """
        select avg(cast(abs(error) <= half_width as integer))
        from main.projects inner join ct_empirical_intervals using (analysis_key) where world = ?"""
    assert 0.85 <= connection.execute(query, [world]).fetchall()[0][0] <= 0.95


@pytest.mark.parametrize("world", WORLDS)
def test_portfolio_intervals_hold_the_truth_and_are_not_needlessly_wide(connection, world):
    rows = portfolios(connection, world)
    assert len(rows) == PROGRAMS
    assert (rows.savings.abs() <= rows.empirical_uncertainty).mean() >= 0.85
    # The narrowest interval that would have held nine times in ten, had the drift been known.
    ideal = (rows.savings / rows.counterfactual).abs().quantile(0.9)
    assert (rows.empirical_uncertainty / rows.counterfactual).median() < 2 * ideal


def test_one_year_of_placebos_is_counted_as_one_period_and_can_miss(connection):
    periods = connection.sql("select distinct periods from ct_shared_drift where method like 'dominant_short%'")
    assert periods.fetchall() == [(1,)]
    rows = portfolios(connection, "dominant_short")
    assert 0.7 < (rows.savings.abs() <= rows.empirical_uncertainty).mean() < 0.85


def test_taking_sites_as_independent_would_fail_where_they_share_drift(connection):
    query = """
        select avg(held) from (
            select cast(abs(sum(error)) <= sqrt(sum(half_width * half_width)) as integer) as held
            from main.projects inner join ct_empirical_intervals using (analysis_key)
            where world = 'shared' group by program
        )"""
    assert connection.execute(query).fetchall()[0][0] < 0.6

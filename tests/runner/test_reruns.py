"""Loading more data and running again."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.conftest import DEMO
from tests.support.synthetic import Portfolio, Results, assert_same_tables, bills, daily, result_tables

pytestmark = pytest.mark.slow

NEW_FROM = pd.Timestamp("2022-06-15")
LATE_BASELINE_DAY, LATE_REPORTING_DAY = pd.Timestamp("2021-03-03"), pd.Timestamp("2022-02-10")


def noisy(frame, seed):
    return frame.assign(value=frame.value * np.random.default_rng(seed).normal(1, 0.05, len(frame)))


@pytest.fixture(scope="module")
def frames():
    portfolio = Portfolio()
    for seed, site in enumerate(["steady", "late baseline day", "late reporting day", "a newcomer"]):
        portfolio.site(site, noisy(daily(), seed))
    portfolio.site("billed", noisy(bills(), 8))
    # Its bills come first in the numbering of bill spans, and so shift the keys of the other's.
    portfolio.site("billed newcomer", noisy(bills(pd.date_range("2020-12-20", periods=25, freq="30D")), 9))
    return {name: frame for name, (frame,) in portfolio.frames().items()}


@pytest.fixture(scope="module")
def rerun(frames):
    """The results after a second load, and the periods that the first run stated."""
    usage = frames["usage"]
    is_late = (
        (usage.start_time >= NEW_FROM)
        | usage.site_id.str.contains("newcomer")
        | (usage.site_id == "late baseline day") & (usage.start_time == LATE_BASELINE_DAY)
        | (usage.site_id == "late reporting day") & (usage.start_time == LATE_REPORTING_DAY)
    )
    database = caltrack_duck.connect()
    database.load(**frames | {"usage": usage[~is_late]})
    first = database.run()
    assert (first.new_fits, first.reused_fits, first.restated) == (4, 0, [])
    stated = database.sql("from period_savings").df()
    database.load(usage=usage[is_late])
    return Results(database, database.run()), stated


def test_only_changed_baselines_are_fitted_again(rerun):
    results, _ = rerun
    run = results.one("runs", run_id=2)
    assert (run.new_fits, run.reused_fits) == (3, 3)
    assert "3 fits kept, 3 new" in str(results.summary)


def test_the_tables_are_those_of_a_full_run(rerun, frames):
    with caltrack_duck.connect() as fresh:
        fresh.load(**frames)
        fresh.run()
        assert_same_tables(result_tables(rerun[0].database.connection), result_tables(fresh.connection))


def test_restatements_show_changed_months_and_not_new_ones(rerun):
    results, stated = rerun
    assert results.rows("restatements").groupby("site_id").size().to_dict() == {
        "late baseline day": 6,
        "late reporting day": 1,
    }
    filled_in = results.one("restatements", "late reporting day")
    assert filled_in.month == pd.Timestamp("2022-02-01")
    assert filled_in.portfolio_change == pytest.approx(
        results.periods("late reporting day").savings[LATE_REPORTING_DAY]
    )
    before = stated[stated.site_id == "late baseline day"].savings.sum()
    after = results.periods("late baseline day").savings[: NEW_FROM - pd.Timedelta(days=1)].sum()
    assert results.rows("restatements", "late baseline day").portfolio_change.sum() == pytest.approx(after - before)


def test_changed_weather_or_settings_refit_and_a_lost_status_is_restated(frames):
    with caltrack_duck.connect() as database:
        database.load(**frames)
        counted = sum(row["savings"] for row in database.run().portfolios)

        summary = database.run(max_cvrmse=1e-6)
        assert (summary.new_fits, summary.portfolios) == (0, [])
        assert sum(row["change"] for row in summary.restated) == pytest.approx(-counted)

        weather = frames["weather"].copy()
        weather.loc[weather.observed_at == LATE_BASELINE_DAY, "temperature_f"] += 0.01
        database.load(weather=weather, replace=True)
        assert database.run().reused_fits == 0
        assert database.run(min_degree_days=21).reused_fits == 0


@pytest.mark.trial
def test_repeated_runs_do_not_grow_the_file(tmp_path):
    path, sizes = tmp_path / "program.duckdb", []
    for _ in range(7):
        with caltrack_duck.connect(path) as database:
            database.run(DEMO)
        sizes.append(path.stat().st_size)
    # A run needs room for its own tables beside the last run's, and then reuses what that one frees.
    assert max(sizes) < 2.5 * sizes[0]
    assert max(sizes[4:]) <= 1.1 * max(sizes[:4])


def test_a_second_fuel_is_kept_apart_from_what_was_a_sites_only_series():
    portfolio = Portfolio()
    portfolio.site("only", daily(saved=0.1))
    results = portfolio.run()
    results.database.load(usage=daily(saved=0.2, cooling=0).assign(site_id="only", fuel="gas"))
    results.database.run()
    savings = results.rows("site_savings").set_index("fuel")
    assert (savings.savings / savings.counterfactual).to_dict() == pytest.approx({"electricity": 0.1, "gas": 0.2})

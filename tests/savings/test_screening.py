"""`run --screen`, on sites whose loads are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from caltrack_duck import CaltrackError
from tests.support import synthetic
from tests.support.reading_reports import our_words, written

pytestmark = pytest.mark.slow

TEMPERATURES = synthetic.day_temperatures("2022-01-01", "2023-01-01")
HEATING, COOLING = 1.5 * np.maximum(55 - TEMPERATURES, 0).sum(), 2 * np.maximum(TEMPERATURES - 68, 0).sum()
NOISE = np.random.default_rng(1).normal(0, 1, 730)


@pytest.fixture(scope="module")
def results():
    portfolio, steady = synthetic.Portfolio(), synthetic.daily(saved=0)
    sites = {
        "days": steady,
        "hours": synthetic.intervals("Asia/Tokyo", saved=0),
        "bills": synthetic.bills(saved=0),
        "noisy": steady.assign(value=steady.value + 3 * NOISE),
        "erratic": steady.assign(value=steady.value * np.exp(NOISE / 2)),
        "short": steady[-200:],
        "blank end": steady.assign(value=steady.value.mask(steady.start_time >= "2022-11-01")),
    }
    for name, usage in sites.items():
        portfolio.site(name, usage, project=None, time_zone="Asia/Tokyo")
    portfolio.add("usage", synthetic.daily(end="2022-07-01", saved=0, cooling=0), site_id="days", fuel="gas")
    del portfolio.tables["projects"]
    return portfolio.run(screen=True, method=["auto", "imt"], imt_search="exact")


@pytest.mark.parametrize(
    ("site", "method"), [("days", "daily"), ("hours", "daily"), ("bills", "billing"), ("days", "imt")]
)
def test_the_latest_year_is_split_into_its_true_loads(results, site, method):
    row = results.one("screening", site, fuel="electricity", method=method)
    assert (row.status, row.meets_guideline14) == ("ok", True)
    assert (row.first_date, row.last_date) == (pd.Timestamp("2022-01-01"), pd.Timestamp("2022-12-31"))
    assert (row.heating_load, row.cooling_load, row.base_load) == pytest.approx((HEATING, COOLING, 20 * 365))


def test_each_meter_ends_with_its_own_readings(results):
    assert results.one("screening", "days", fuel="gas", method="daily").last_date == pd.Timestamp("2022-06-30")
    assert results.one("screening", "blank end", method="daily").last_date == pd.Timestamp("2022-10-31")


def test_the_detectable_saving_is_that_of_guideline_14(results):
    noise = 3 * NOISE[365:]
    rho = np.corrcoef(noise[1:], noise[:-1])[0, 1]
    # Sun and Baltazar's factor for twelve months is 1.39.
    expected = stats.t.ppf(0.95, 362) * 1.39 * noise.std() * np.sqrt(365 * (1 + rho) / (1 - rho))
    row = results.one("screening", "noisy", method="daily")
    assert row.detectable_savings == pytest.approx(expected, rel=0.03)
    assert row.detectable_fraction == pytest.approx(row.detectable_savings / row.annual_use)


def test_meters_that_would_not_do_say_why(results):
    erratic, short = (results.one("screening", site, method="daily") for site in ("erratic", "short"))
    assert (erratic.status, erratic.passes_cvrmse, erratic.meets_guideline14) == ("ok", False, False)
    assert (short.status, short.reason) == ("insufficient_data", "too_many_missing_days")
    assert not short.meets_guideline14


def test_the_summary_is_of_the_screening(results):
    text = " ".join(str(results.summary).split())
    assert "electricity daily 6 5 4" in text
    assert "savings to count" not in text
    assert "no_reporting_data" not in text


def test_a_statement_says_what_the_screening_found(results, tmp_path):
    shown = written(results.database, tmp_path, statement="noisy")[0]
    row = results.one("screening", "noisy", method="daily")
    assert all(f"{figure:,.0f} kWh" in shown for figure in (row.annual_use, row.detectable_savings))
    assert our_words(shown) == []


def test_a_plain_run_still_needs_projects(results):
    with pytest.raises(CaltrackError, match=r"There are no projects.*--screen"):
        results.database.run()

"""The flexible methods on buildings whose use is known: a calendar, a lag, and solar panels."""

import numpy as np
import pandas as pd
import pytest

from caltrack_duck.methods.flexible.conditions import filled_sun
from tests.support.synthetic import PROJECT, Portfolio, day_temperatures, true_use

pytestmark = pytest.mark.slow

METHODS = ["daily", "hourly", "flexible_daily", "flexible_hourly"]
FLEXIBLE = METHODS[2:]
RANDOM = np.random.default_rng(7)
HOURS = pd.date_range("2020-12-01", "2023-01-01", freq="h", inclusive="left")
HOUR, IS_AFTER = HOURS.hour.to_numpy(), HOURS >= PROJECT
DEGREES = day_temperatures().reindex(HOURS.normalize()).to_numpy() + 4 * np.sin((HOUR - 9) / 24 * 2 * np.pi)
CLEAR_SKY = np.maximum(np.cos((HOUR - 11.5) * np.pi / 12), 0) * (700 - 250 * np.cos(HOURS.day_of_year.to_numpy() / 58))
SUN = CLEAR_SKY * RANDOM.uniform(0.2, 1, len(HOURS) // 24).repeat(24)
IS_CLOSED = (HOURS.day_of_week >= 5) | ((HOURS.month == 12) & (HOURS.day >= 24))
FELT = pd.Series(DEGREES).rolling(72, min_periods=1).mean().to_numpy()
OFFICE = true_use(FELT) / 24 + 2 * (~IS_CLOSED & (HOUR >= 8) & (HOUR < 18))
NOISE = RANDOM.normal(0, 0.05, len(HOURS))
SAVED = 0.2
# What each site would use with no project.
SITES = {"office": OFFICE, "solar": OFFICE - SUN / 80, "exporter": OFFICE - SUN / 30, "no sensor": OFFICE - SUN / 80}
# This one's use steps up for good, half a year before its project.
STEP, STEP_DATE = 0.6, "2021-07-01"
SITES["grown"] = OFFICE + STEP * (HOURS >= STEP_DATE)


def run(later_factor=1, methods=METHODS, **settings):
    portfolio, times = Portfolio(), HOURS.tz_localize("UTC")
    portfolio.tables["weather"].clear()
    portfolio.add("weather", station_id="sunny", observed_at=times, temperature_f=DEGREES, irradiance_w_m2=SUN)
    portfolio.add("weather", station_id="blind", observed_at=times, temperature_f=DEGREES)
    for site, use in SITES.items():
        value = (use + NOISE - SAVED * IS_AFTER) * np.where(IS_AFTER, later_factor, 1)
        station = "blind" if site == "no sensor" else "sunny"
        readings = pd.DataFrame({"start_time": times, "value": value})
        has_panels = site not in ("office", "grown")
        portfolio.site(site, readings, station_id=station, net_metered=has_panels, latitude=40, longitude=0)
    return portfolio.run(method=methods, **settings)


@pytest.fixture(scope="module")
def results():
    return run()


@pytest.fixture(scope="module")
def tripled():
    return run(3, FLEXIBLE, yearly_drift=0)


def rmse(results, site, method):
    periods = results.periods(site, method=method)
    return (periods.savings - periods.savings.mean()).std()


@pytest.mark.parametrize("method", FLEXIBLE)
@pytest.mark.parametrize("site", ["office", "solar", "exporter"])
def test_the_known_saving_is_found(results, site, method):
    row = results.savings(site, method=method)
    assert row.status == "ok"
    assert row.savings == pytest.approx(SAVED * 8760, rel=0.1)
    assert "negative_readings" not in set(results.rows("findings", site, severity="warning").code)


@pytest.mark.parametrize("standard", ["daily", "hourly"])
@pytest.mark.parametrize("site", ["office", "solar"])
def test_it_follows_what_the_standard_cannot(results, site, standard):
    assert rmse(results, site, f"flexible_{standard}") < 0.5 * rmse(results, site, standard)


def test_without_irradiance_the_sun_s_position_stands_in(results):
    assert set(results.rows("flexible_models", "no sensor").sun_source) == {"position"}
    assert "no_irradiance" in results.codes("no sensor") - results.codes("solar")
    assert rmse(results, "no sensor", "flexible_hourly") < rmse(results, "no sensor", "hourly")


def test_missing_irradiance_takes_the_baseline_s_mean_for_its_month_and_hour():
    sun = pd.Series(SUN, HOURS).mask(np.random.default_rng(1).random(len(HOURS)) < 0.1)
    usual = sun.mask(IS_AFTER).groupby([HOURS.month, HOUR]).transform("mean")
    days = (HOURS - pd.Timestamp("1970-01-01")).days.to_numpy()
    np.testing.assert_allclose(filled_sun(sun.to_numpy(), days, HOUR, ~IS_AFTER), sun.fillna(usual))


def test_nothing_after_the_project_moves_a_fit(results, tripled):
    columns = ["site_id", "method", "hour", "term"]
    fits = [each.rows("flexible_coefficients").sort_values(columns) for each in (results, tripled)]
    np.testing.assert_allclose(fits[0].coefficient, fits[1].coefficient, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("method", FLEXIBLE)
def test_the_contributions_add_up(results, method):
    parts = results.rows("flexible_contributions", "solar", method=method).select_dtypes("number")
    assert parts.to_numpy().sum() == pytest.approx(results.savings("solar", method=method).counterfactual)
    assert parts.sun.sum() == pytest.approx(-SUN[IS_AFTER].sum() / 80, rel=0.05)


@pytest.mark.parametrize(
    ("method", "macro", "time"),
    [
        ("flexible_daily", "predict_flexible_usage", "local_date"),
        ("flexible_hourly", "predict_flexible_hourly_usage", "local_time"),
    ],
)
@pytest.mark.parametrize("site", ["solar", "no sensor"])
def test_stored_coefficients_predict_without_a_refit(results, site, method, macro, time):
    weather = pd.DataFrame({"temperature_f": DEGREES, "irradiance_w_m2": SUN}, HOURS)
    weather = weather.resample("D").mean() if time == "local_date" else weather
    results.database.connection.register("given", weather.rename_axis(time).reset_index().assign(site_id=site))
    query = f"select predicted from {macro}('given') where {time} >= '{PROJECT}' order by {time}"
    stored = results.rows("period_savings", site, method=method).sort_values("start_time").counterfactual
    np.testing.assert_allclose(results.database.sql(query).df().predicted, stored, rtol=1e-5, atol=1e-5)


def test_the_summary_says_whose_interval_it_is(results):
    assert "flexible_daily and flexible_hourly is not CalTRACK's" in str(results.summary)


@pytest.mark.parametrize("method", FLEXIBLE)
def test_savings_that_rest_on_the_level_are_named(results, method):
    """Half of the step is in the baseline's mean. Up to 85% of the other half is carried."""
    model, savings = results.one("flexible_models", "grown", method=method), results.savings("grown", method=method)
    assert 0.6 < model.level_savings / (STEP / 2 * 8760) < 0.86
    assert model.level_share == pytest.approx(model.level_savings / savings.savings)
    assert results.finding("grown", "savings_rest_on_level", method=method).value == pytest.approx(model.level_share)
    assert "savings_rest_on_level" not in results.codes("office")


@pytest.mark.parametrize("method", FLEXIBLE)
def test_the_interval_allows_for_drift_that_the_baseline_does_not_show(results, tripled, method):
    """Student's t on four quarters is 2.132, and the drift is 4% of a year's use."""
    wide, narrow = (each.savings("office", method=method).uncertainty for each in (results, tripled))
    assert np.sqrt(wide**2 - narrow**2) == pytest.approx(2.132 * 0.04 * OFFICE[HOURS.year == 2021].sum(), rel=0.01)

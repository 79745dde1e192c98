"""t statistics and normalized savings, against statsmodels at the fitted balance and change points."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import minimize

from tests.support import synthetic
from tests.support.offices import Offices, office_hours

pytestmark = pytest.mark.slow

TEMPERATURES = synthetic.day_temperatures(synthetic.FIRST_DAY, synthetic.END_DAY)
TYPICAL = synthetic.day_temperatures("2001-01-01", "2002-01-01") - 2
OCCUPANCY = pd.Series(np.random.default_rng(9).uniform(0, 10, 730), TEMPERATURES.index)
SEEDS = range(3)


def noisy(seed, extra=0):
    days = synthetic.daily()
    return days.set_index("start_time").value + np.random.default_rng(seed).normal(0, 3, len(days)) + extra


def readings(use):
    return pd.DataFrame({"start_time": use.index, "value": use.to_numpy()})


@pytest.fixture(scope="module")
def results():
    portfolio = synthetic.Portfolio()
    for seed in SEEDS:
        portfolio.site(f"days {seed}", readings(noisy(seed)))
        bills = readings(noisy(seed).resample("MS").sum())
        portfolio.site(f"bills {seed}", bills.assign(end_time=bills.start_time + pd.offsets.MonthBegin()))
    portfolio.site("occupied", readings(noisy(7, 2 * OCCUPANCY)))
    portfolio.add("covariates", site_id="occupied", name="people", date=OCCUPANCY.index, value=OCCUPANCY.to_numpy())
    # Use is convex in temperature, so a fitted line goes below zero in summer.
    convex = readings(np.maximum(60 - TEMPERATURES, 0) ** 2 / 20)
    portfolio.site("convex", convex, fuel="gas")
    portfolio.site("exporter", convex, net_metered=True)
    days = TYPICAL.index
    portfolio.add("normals", station_id="daily", month=days.month, day=days.day, hour=12, temperature_f=TYPICAL.array)
    return portfolio.run(method=["auto", "imt"], imt_model="5P", imt_search="exact")


def hinges(temperatures, low, high):
    return pd.DataFrame(
        {"one": 1.0, "cold": np.maximum(low - temperatures, 0), "hot": np.maximum(temperatures - high, 0)}
    )


def regression(use, design, year, is_billed=False):
    rows = design.assign(use=use).loc[str(year)]
    periods = rows.resample("MS" if is_billed else "D")
    means = periods.mean()
    return sm.WLS(means.pop("use"), means, weights=periods.size()).fit()


def typical_use(fit, design):
    """The year's total, and its variance: that of the model, and of 365 days' noise."""
    total = fit.t_test(design.sum().to_numpy())
    return total.effect.item(), total.sd.item() ** 2 + 365 * fit.scale


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("kind", "method"), [("days", "daily"), ("bills", "billing")])
def test_degree_day_models(results, seed, kind, method):
    points = [best_balance_points(noisy(seed), year, kind == "bills") for year in (2021, 2022)]
    before, after = (
        regression(noisy(seed), hinges(TEMPERATURES, *pair), year, kind == "bills")
        for year, pair in zip((2021, 2022), points, strict=True)
    )
    terms = results.rows("degree_day_coefficients", f"{kind} {seed}").sort_values("term_number")
    assert terms.t_statistic.tolist() == pytest.approx(before.tvalues.tolist(), rel=1e-8)
    (used, variance), (now, now_variance) = (
        typical_use(fit, hinges(TYPICAL, *pair)) for fit, pair in zip((before, after), points, strict=True)
    )
    row = results.one("site_forecasts", f"{kind} {seed}", method=method, measure="annualized")
    assert (row.counterfactual, row.savings, row.variance) == pytest.approx((used, used - now, variance + now_variance))
    # With independent noise the standard's formula is close to the regression's own interval.
    assert 0.8 < row.uncertainty / (1.65 * np.sqrt(row.variance)) < 1.7


@pytest.mark.parametrize(("site", "use"), [("days 0", noisy(0)), ("occupied", noisy(7, 2 * OCCUPANCY))])
def test_change_point_models(results, site, use):
    fits = []
    for year in (2021, 2022):
        extra = {"people": OCCUPANCY} if site == "occupied" else {}
        low, high = best_change_points(use, extra, year)
        fit = regression(use, hinges(TEMPERATURES, low, high).assign(**extra), year)
        at_means = {name: values["2022"].mean() for name, values in extra.items()}
        fits.append((fit, *typical_use(fit, hinges(TYPICAL, low, high).assign(**at_means))))
    (before, used, variance), (_, now, now_variance) = fits
    terms = results.rows("imt_coefficients", site).sort_values("term_number")
    assert terms.t_statistic.abs().tolist() == pytest.approx(before.tvalues.abs().tolist(), rel=1e-5)
    row = results.one("site_forecasts", site, method="imt", measure="annualized")
    assert (row.savings, row.variance) == pytest.approx((used - now, variance + now_variance), rel=1e-5)


def best_balance_points(use, year, is_billed):
    """Search the whole degrees near the true 55 and 68."""
    x, y = TEMPERATURES[str(year)], use[str(year)].to_numpy()
    in_period = np.eye(12)[x.index.month - 1].T if is_billed else np.eye(365)
    weigh = in_period / np.sqrt(in_period.sum(axis=1, keepdims=True))

    def squares(points):
        design = np.column_stack([np.ones(365), np.maximum(points[0] - x.array, 0), np.maximum(x.array - points[1], 0)])
        return np.linalg.lstsq(weigh @ design, weigh @ y)[1].item()

    return min(product(range(50, 61), range(62, 75)), key=squares)


def best_change_points(use, extra, year):
    x, y = TEMPERATURES[str(year)].to_numpy(), use[str(year)].to_numpy()
    others = [np.ones(365), *(values[str(year)].to_numpy() for values in extra.values())]

    def squares(points):
        design = np.column_stack([*others, np.maximum(points[0] - x, 0), np.maximum(x - points[1], 0)])
        return np.linalg.lstsq(design, y)[1].item()

    tries = [minimize(squares, start, method="Nelder-Mead", options={"xatol": 1e-8}) for start in [(54, 67), (56, 69)]]
    return min(tries, key=lambda found: found.fun).x


def test_a_meter_that_never_exports_is_never_predicted_below_zero(results):
    results.database.run(method="imt", imt_model="2P")
    assert results.periods("convex").counterfactual.min() == 0
    assert results.finding("convex", "prediction_below_zero").value > 50
    assert results.periods("exporter").counterfactual.min() < 0


def test_hourly_savings_in_a_typical_year():
    hours, portfolio = office_hours("UTC"), Offices()
    # The project also cuts the slope by 0.02 a degree, so the saving depends on the weather.
    usage = hours.exact - 0.02 * hours.temperature_f * (hours.clock >= synthetic.PROJECT)
    for station, kept in [("UTC", 8760), ("thin", 8759)]:
        portfolio.station(station, hours.temperature_f)
        portfolio.office(station, usage, "UTC", station_id=station)
        typical = hours[:kept]
        clock = {name: getattr(typical.clock.dt, name).array for name in ("month", "day", "hour")}
        portfolio.add("normals", station_id=station, temperature_f=typical.temperature_f.array - 3, **clock)
    results = portfolio.run(method="hourly")
    row = results.one("site_forecasts", "UTC", measure="annualized")
    # 2001 has 261 weekdays, and each saves 2 in each of its ten open hours.
    assert row.savings == pytest.approx(261 * 10 * 2 + 0.02 * (hours.temperature_f[:8760] - 3).sum())
    assert row.uncertainty > 0
    assert "8,759 of the 8,760 hours" in results.finding("thin", "no_typical_year").message

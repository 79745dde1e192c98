"""CalTRACK 1.0's forecasts and weighted means, against statsmodels and against simulated errors."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

from tests.support.synthetic import PROJECT, Portfolio, bills, daily, day_temperatures

pytestmark = pytest.mark.slow

END = "2024-01-01"
TEMPERATURES = day_temperatures("2021-01-01", END)
TYPICAL = day_temperatures("2001-01-01", "2002-01-01") - 3
MONTHS = pd.date_range("2021-01-01", END, freq="MS")
SIMULATED, GROUP_SIZE = 400, 4


def noisy(usage, seed):
    """Add independent errors of one size to every day, so a bill's variance grows with its days."""
    days = (usage.end_time - usage.start_time).dt.days if "end_time" in usage else 1
    return usage.assign(value=usage.value + np.random.default_rng(seed).normal(0, 2, len(usage)) * np.sqrt(days))


CASES = {
    "both_loads": noisy(daily(end=END), 1),
    "heating": noisy(daily(end=END, cooling=0, base=40), 2).query("index % 31 > 0"),
    "one_year": noisy(daily(end="2023-05-01"), 3),
    "half_year": noisy(daily(end="2022-07-01"), 4),
    "bills": noisy(bills(MONTHS), 5),
    "year_one_twin": noisy(daily(end=END), 1)[365:],
}


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()
    for station in ("long", "summer_normals"):
        portfolio.add("weather", station_id=station, observed_at=TEMPERATURES.index, temperature_f=TEMPERATURES.array)
    for station, typical in {"long": TYPICAL, "summer_normals": TYPICAL["2001-06":"2001-08"]}.items():
        dates = {"month": typical.index.month, "day": typical.index.day}
        portfolio.add("normals", station_id=station, **dates, hour=12, temperature_f=typical.array)
    for site, usage in CASES.items():
        # The twin's baseline is the first reporting year of "both_loads".
        is_twin = site == "year_one_twin"
        options = {"project": "2023-01-01", "fuel": "chilled_water"} if is_twin else {}
        portfolio.site(site, usage, station_id="long", **options)
    portfolio.site("no_normals", daily(), station_id="summer_normals", fuel="chilled_water")
    return portfolio.run()


def design(model, spans):
    """Each span's mean regressors, at the balance points that the pipeline chose."""
    columns = [
        [1, np.maximum(model.heating_balance_f - span, 0).mean(), np.maximum(span - model.cooling_balance_f, 0).mean()]
        for span in spans
    ]
    return pd.DataFrame(columns).dropna(axis=1).to_numpy()


def regression(results, site, project=PROJECT):
    """Return statsmodels' fit of the baseline, and the reporting periods' regressors, days and usage."""
    usage = CASES[site]
    ends = usage.get("end_time", usage.start_time + pd.Timedelta(days=1))
    rows = zip(*map(TEMPERATURES.index.searchsorted, (usage.start_time, ends)), strict=True)
    x = design(results.model(site), [TEMPERATURES.to_numpy()[first:end] for first, end in rows])
    days, used = (ends - usage.start_time).dt.days.to_numpy(), usage.value.to_numpy()
    before = (usage.start_time < project).to_numpy()
    fit = sm.WLS((used / days)[before], x[before], weights=days[before]).fit()
    return fit, x[~before], days[~before], used[~before]


def summed_forecast(fit, x, days):
    """A sum of periods is one long period with their mean regressors. Returns its total, variance and margin."""
    total = days.sum()
    forecast = fit.get_prediction((days @ x / total)[None, :], weights=total)
    lower, upper = forecast.conf_int(obs=True, alpha=0.05)[0] * total
    return forecast.predicted_mean[0] * total, (forecast.se_obs[0] * total) ** 2, (upper - lower) / 2


@pytest.mark.parametrize("site", ["both_loads", "heating", "bills"])
def test_each_period_s_intervals_match_statsmodels(results, site):
    fit, x, days, used = regression(results, site)
    expected = fit.get_prediction(x, weights=days)
    actual = results.rows("period_forecasts", site)
    assert actual.counterfactual_variance.array == pytest.approx((expected.se_mean * days) ** 2)
    assert actual.variance.array == pytest.approx((expected.se_obs * days) ** 2)
    of_model = actual[["counterfactual_lower_95", "counterfactual_upper_95"]].to_numpy()
    assert of_model == pytest.approx(expected.conf_int() * days[:, None])
    of_savings = actual[["lower_95", "upper_95"]].to_numpy()
    assert of_savings == pytest.approx(expected.conf_int(obs=True) * days[:, None] - used[:, None])


@pytest.mark.parametrize("site", ["both_loads", "heating", "bills"])
@pytest.mark.parametrize(
    ("measure", "years"), [("cumulative", [2022, 2023]), ("year_one", [2022]), ("year_two", [2023])]
)
def test_a_site_s_summed_savings_match_statsmodels(results, site, measure, years):
    fit, x, days, used = regression(results, site)
    within = CASES[site].start_time.dt.year[-len(days) :].isin(years).to_numpy()
    total, variance, margin = summed_forecast(fit, x[within], days[within])
    savings = total - used[within].sum()
    actual = results.one("site_forecasts", site, measure=measure)
    assert list(actual[["savings", "variance", "lower_95", "upper_95"]]) == pytest.approx(
        [savings, variance, savings - margin, savings + margin]
    )


def test_annualized_savings_are_two_models_apart_in_a_typical_year(results):
    def typical_year(site, project):
        x = design(results.model(site), TYPICAL.to_numpy()[:, None])
        return summed_forecast(regression(results, site, project)[0], x, np.ones(365))

    before, after = typical_year("both_loads", PROJECT), typical_year("year_one_twin", "2023-01-01")
    actual = results.one("site_forecasts", "both_loads", measure="annualized")
    assert (actual.savings, actual.variance) == pytest.approx((before[0] - after[0], before[1] + after[1]))


def test_annualized_bills_recover_the_known_savings(results):
    actual = results.one("site_forecasts", "bills", measure="annualized")
    known = 0.1 * (20 + 1.5 * np.maximum(55 - TYPICAL, 0) + 2 * np.maximum(TYPICAL - 68, 0)).sum()
    assert actual.lower_95 < known < actual.upper_95 < 1.3 * known


def test_only_complete_years_are_measured(results):
    def measures(site):
        return set(results.rows("site_forecasts", site).measure)

    assert measures("half_year") == {"cumulative"}
    assert measures("one_year") == {"cumulative", "year_one", "annualized"}
    assert measures("no_normals") == {"cumulative", "year_one"}
    assert results.finding("no_normals", "no_typical_year").value == 92


def test_typical_year_rows_that_are_averaged_or_left_out_have_findings():
    hours = pd.date_range("2001-01-01", periods=8760, freq="h")
    year = pd.DataFrame(
        {"month": hours.month, "day": hours.day, "hour": hours.hour, "temperature_f": TYPICAL.to_numpy().repeat(24)}
    )
    unusable = year[:3].assign(month=[1, 1, 13], temperature_f=[999, None, 50])
    normals = {
        "clean": [year],
        "repeated": [year, year],
        "two_years": [year.assign(temperature_f=year.temperature_f + shift) for shift in (-4, 4)],
        "unusable": [year, unusable],
    }
    portfolio = Portfolio()
    for name, frames in normals.items():
        portfolio.add("weather", station_id=name, observed_at=TEMPERATURES.index, temperature_f=TEMPERATURES.array)
        portfolio.add("normals", pd.concat(frames, ignore_index=True).assign(station_id=name))
        portfolio.site(name, CASES["one_year"], station_id=name)
    results = portfolio.run()

    findings = results.rows("findings").query("code.str.contains('typical_year')")
    assert set(zip(findings.site_id, findings.code, findings.value, strict=True)) == {
        ("two_years", "typical_year_averaged", 8760),
        ("unusable", "typical_year_rows_unused", 3),
    }
    savings = results.rows("site_forecasts", measure="annualized").set_index("site_id").savings
    assert savings.to_dict() == pytest.approx(dict.fromkeys(normals, savings["clean"]))


@pytest.mark.parametrize(("measure", "count"), [("annualized", 3), ("cumulative", 4), ("year_one", 3), ("year_two", 2)])
def test_weighted_means_match_a_fixed_effect_meta_analysis(results, measure, count):
    where = {"fuel": "electricity", "method": "daily", "measure": measure}
    sites = results.rows("site_forecasts", **where)
    expected = combine_effects(sites.savings.to_numpy(), sites.variance.to_numpy())
    mean, margin = expected.mean_effect_fe, 1.96 * expected.sd_eff_w_fe
    actual = results.one("weighted_savings", **where)
    assert list(actual["sites":"unweighted_total"]) == pytest.approx(
        [count, mean, expected.sd_eff_w_fe**2, mean - margin, mean + margin, sites.savings.sum()]
    )


def test_the_summary_file_has_the_source_s_two_columns(results, tmp_path):
    results.database.export("savings_summary", tmp_path / "summary.csv")
    summary = pd.read_csv(tmp_path / "summary.csv")
    assert list(summary.columns) == ["Summary Stat", "Value"]
    values = summary.set_index("Summary Stat").Value
    assert values.index.nunique() == 6 * len(results.rows("weighted_savings"))
    expected = results.one("weighted_savings", fuel="electricity", method="daily", measure="year_two")
    lines = values.filter(like="year-two gross savings (electricity, daily, kWh)")
    assert list(lines) == pytest.approx(list(expected["sites":"unweighted_total"]))
    assert lines.index[1].startswith("Weighted mean year-two")


@pytest.fixture(scope="module")
def simulated():
    """Sites that save nothing and meet the regression's assumptions. The grid holds their true balance point alone."""
    portfolio = Portfolio()
    for kind, usage in {"daily": daily(saved=0, cooling=0), "bills": bills(saved=0, cooling=0)}.items():
        ids = np.array([f"{kind}{number}" for number in range(SIMULATED)])
        groups = np.arange(SIMULATED) // GROUP_SIZE
        portfolio.add("sites", site_id=ids, time_zone="UTC", station_id="daily", block=groups)
        portfolio.add("projects", site_id=ids, start_date=PROJECT)
        readings = pd.concat([usage] * SIMULATED, ignore_index=True)
        portfolio.add("usage", noisy(readings, 0), site_id=ids.repeat(len(usage)), fuel="gas")
    return portfolio.run(min_balance_f=55, max_balance_f=55, group_by="block")


def assert_nominal(held, level):
    assert stats.binomtest(int(held.sum()), len(held), level).pvalue > 0.01, held.mean()


@pytest.mark.parametrize("method", ["daily", "billing"])
def test_independent_errors_give_nominal_coverage(simulated, method):
    sites = simulated.rows("site_forecasts", method=method, measure="cumulative")
    assert len(sites) == SIMULATED
    assert_nominal((sites.lower_95 < 0) & (sites.upper_95 > 0), 0.95)
    periods = simulated.rows("period_forecasts", method=method)
    assert ((periods.lower_95 < 0) & (periods.upper_95 > 0)).mean() == pytest.approx(0.95, abs=0.01)


@pytest.mark.parametrize("method", ["daily", "billing"])
def test_the_standard_s_intervals_are_nominal_for_independent_errors(simulated, method):
    for rows in (simulated.rows(table, method=method) for table in ("site_savings", "group_savings")):
        assert_nominal(rows.savings.abs() <= rows.uncertainty, 0.9)


# The source takes each site's variance as known. Twelve bills estimate it on 10 degrees of freedom, which makes
# the mean's true variance up to 10 / (10 - 4) times the stated one.
@pytest.mark.parametrize(("method", "level"), [("daily", 0.95), ("billing", 2 * stats.norm.cdf(1.96 * 0.6**0.5) - 1)])
def test_the_weighted_mean_s_interval_is_nominal_once_variances_are_well_known(simulated, method, level):
    means = simulated.rows("group_weighted_savings", method=method, measure="cumulative")
    assert_nominal((means.lower_95 < 0) & (means.upper_95 > 0), level)


def test_noise_is_not_taken_for_a_step(simulated):
    assert simulated.rows("findings", code="step_change").empty

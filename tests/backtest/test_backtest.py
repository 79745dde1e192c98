"""The backtest through the whole pipeline: what its placebos measure, and what they may not see."""

import numpy as np
import pandas as pd
import pytest

from tests.support.synthetic import PROJECT, Portfolio, daily, day_temperatures

pytestmark = pytest.mark.slow

FIRST_DAY = "2019-12-01"
PLACEBO = "2021-01-01"
SITES = 12


def drifting(seed, start=FIRST_DAY):
    usage = daily(start, saved=0)
    random = np.random.default_rng(seed)
    level = np.exp(random.normal(0, 0.004, len(usage)).cumsum() + random.normal(0, 0.03, len(usage)))
    return usage.assign(value=usage.value * level)


def billed(usage, day):
    """Monthly bills, read on the given day of the month."""
    month = (usage.start_time - pd.Timedelta(days=day - 1)).dt.to_period("M")
    bills = usage.groupby(month).agg(
        start_time=("start_time", "min"), end=("start_time", "max"), value=("value", "sum")
    )
    return bills.assign(end_time=bills.pop("end") + pd.Timedelta(days=1)).reset_index(drop=True)[1:-1]


def portfolio(after_project):
    """`after_project` changes what project sites use from the first day of their projects."""

    def changed(usage):
        return usage.assign(value=usage.value.where(usage.start_time < PROJECT, after_project(usage.value)))

    sites = Portfolio()
    for number in range(SITES):
        sites.site(f"daily{number}", changed(drifting(number)), project=(PROJECT, "2022-01-10"), half="ab"[number % 2])
    # These bills straddle the project's start. Three meters are too few to calibrate on.
    for number in range(3):
        sites.site(f"bills{number}", billed(changed(drifting(20 + number)), 10 + number))
    sites.site("twice", changed(drifting(30)))
    sites.add("projects", site_id="twice", start_date="2022-06-01", end_date="2022-06-01")
    sites.site("undated", changed(drifting(31)), project=("2022-01-01", "2021-01-01"))
    sites.site("newcomer", changed(drifting(32, start="2021-01-01")))
    sites.site("twin", drifting(0)[lambda usage: usage.start_time < PROJECT], project=PLACEBO, fuel="chilled_water")
    sites.site("bystander", drifting(33), project=None, station_id=None, latitude=40.0, longitude=-80.0)
    sites.add("stations", station_id="daily", latitude=40.1, longitude=-80.0)
    return sites.run(backtest=True, group_by="half")


@pytest.fixture(scope="module")
def results():
    return portfolio(lambda usage: usage)


def test_a_placebo_is_the_same_analysis_as_a_project_on_that_date(results):
    placebo = results.one("backtest_errors", "daily0", placebo_date=PLACEBO, months=12)
    twin = results.savings("twin")
    assert (placebo.days, placebo.counterfactual, placebo.error, placebo.uncertainty) == pytest.approx(
        (twin.reporting_days, twin.counterfactual, twin.savings, twin.uncertainty)
    )
    first_quarter = results.one("backtest_errors", "daily0", placebo_date=PLACEBO, months=3)
    assert first_quarter.error == pytest.approx(results.periods("twin").savings[:91].sum())


def test_placebos_end_by_the_project_or_else_by_the_end_of_the_data(results):
    errors = results.rows("backtest_errors")
    ends = (errors.placebo_date + pd.to_timedelta(errors.days, "D")).groupby(errors.site_id).max()
    assert ends.pop("bystander") == pd.Timestamp("2023-01-01")
    assert ends.max() == pd.Timestamp(PROJECT)
    assert {"twice", "bills0"} <= set(ends.index)
    assert not {"undated", "newcomer"} & set(ends.index)


def test_calibration_never_sees_usage_from_a_project_s_start_onward(results):
    other = portfolio(lambda usage: 3 * usage + 500 * (usage.index % 7 == 0))
    assert other.savings("daily0").savings < results.savings("daily0").savings - 1000
    for table in ("backtest_errors", "backtest_summary"):
        pd.testing.assert_frame_equal(other.rows(table), results.rows(table))
    for table in ("site_savings", "portfolio_savings", "yearly_savings", "group_savings"):
        pd.testing.assert_series_equal(
            other.rows(table).empirical_uncertainty, results.rows(table).empirical_uncertainty
        )


def test_the_summary_table_holds_the_bias_and_the_standard_s_coverage(results):
    where = {"fuel": "electricity", "method": "daily", "months": 12}
    errors, summary = results.rows("backtest_errors", **where), results.one("backtest_summary", **where)
    assert (summary.sites, summary.placebos) == (SITES + 2, len(errors))
    assert summary.bias == pytest.approx(errors.error.sum() / errors.counterfactual.sum())
    assert summary.standard_coverage == pytest.approx((errors.error.abs() <= errors.uncertainty).mean())
    own = errors[errors.site_id.isin([f"daily{number}" for number in range(0, SITES, 2)])]
    assert results.one("group_savings", group_value="a").out_of_sample_bias == pytest.approx(
        own.error.sum() / own.counterfactual.sum()
    )


def test_a_site_with_no_history_of_its_own_borrows_the_others(results):
    newcomer = results.savings("newcomer")
    assert newcomer.uncertainty < newcomer.empirical_uncertainty < 0.5 * newcomer.counterfactual


def test_too_little_history_gives_no_interval_and_says_so(results):
    assert np.isnan(results.savings("bills0").empirical_uncertainty)
    assert np.isnan(results.one("portfolio_savings", method="billing").empirical_uncertainty)
    finding = results.finding("bills0", "too_little_history")
    assert (finding.value, finding["limit"]) == (3, 9)
    assert "too_little_history" not in results.codes("daily0")


def test_a_portfolio_s_interval_allows_for_drift_that_it_cannot_rule_out(results):
    where = {"fuel": "electricity", "method": "daily"}
    widths = results.rows("site_savings", status="ok", **where).empirical_uncertainty
    portfolio = results.one("portfolio_savings", **where)
    assert np.linalg.norm(widths) < portfolio.empirical_uncertainty <= widths.sum() * (1 + 1e-9)
    finding = results.one("findings", code="few_placebo_periods")
    assert "electricity daily" in finding.message
    assert finding.message in results.summary.warnings


def test_the_run_summary_gives_both_intervals_and_what_each_is_for(results):
    portfolio, text = results.one("portfolio_savings", fuel="electricity", method="daily"), str(results.summary)
    standard, empirical = [part for part in text.split("\n\n") if not part.startswith("All fuels")][1:3]
    assert f"± {portfolio.uncertainty:,.0f} kWh" in standard
    assert "Contracts cite" in standard
    assert f"± {portfolio.empirical_uncertainty:,.0f} kWh" in empirical
    assert "whether savings are real" in empirical
    assert "± unknown" in empirical


def test_every_method_gets_an_interval():
    sites, temperatures = Portfolio(), day_temperatures().resample("h").ffill()
    sites.add("weather", station_id="hourly", observed_at=temperatures.index, temperature_f=temperatures.array)
    for number in range(2):
        hours = drifting(number).set_index("start_time").value.resample("h").ffill() / 24
        sites.site(f"site{number}", hours.reset_index(), station_id="hourly")
    methods = ["billing", "daily", "hourly", "imt"]
    # At this level, two meters are enough to calibrate on.
    results = sites.run(backtest=True, confidence=0.6, method=methods, backtest_years=1)
    for table in ("site_savings", "portfolio_savings", "yearly_savings"):
        rows = results.rows(table)
        assert sorted(set(rows.method)) == methods
        assert (rows.empirical_uncertainty / rows.counterfactual).between(0.01, 0.3).all(), rows


def test_one_small_wild_meter_hardly_moves_the_portfolio_s_interval():
    def half_width(wildness):
        sites = Portfolio()
        for number in range(40):
            usage = drifting(100 + number)
            is_early = (usage.start_time < PLACEBO) & (number == 0)
            value = usage.value * np.where(is_early, wildness, 1) * (0.1 if number == 0 else 1)
            sites.site(f"site{number}", billed(usage.assign(value=value), 1))
        return sites.run(backtest=True).one("portfolio_savings").empirical_uncertainty

    assert half_width(1 / 20) == pytest.approx(half_width(1), rel=0.15)

"""A switch of fuels is measured, and is no fault. A meter that was not there used nothing."""

import numpy as np
import pandas as pd
import pytest

from tests.all_fuels.homes import (
    BOILER,
    GAS,
    KWH,
    KWH_PER_THERM,
    LAST_DAY,
    NET_KWH,
    POWER,
    PUMP,
    SWITCHES,
    THERMS,
    Program,
)
from tests.review.homes import HOME, IS_AFTER, SAVED, TEMPERATURES, ZONE, changed, hours, readings
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow


def listed(results, site):
    return sorted(results.rows("to_review", site)[["fuel", "code"]].itertuples(index=False, name=None))


@pytest.mark.parametrize("site", [*SWITCHES, "deliveries", "cooking"])
def test_a_declared_switch_is_exact_and_has_nothing_to_review(results, site):
    rows = results.rows("site_savings", site).sort_values("fuel")
    assert list(rows.savings) == pytest.approx([-KWH, THERMS])
    assert list(rows.reporting_days) == [365, 365]
    assert listed(results, site) == []
    assert results.rows("suspected_events", site).empty


@pytest.mark.parametrize(
    "site", ["hybrid", "oil, unmetered", "mid-month reads", "new gas", "only removed", "off each summer", "insulated"]
)
def test_other_conversions_have_nothing_to_review(results, site):
    assert set(results.rows("site_savings", site).status) == {"ok"}
    assert listed(results, site) == []


@pytest.mark.parametrize("site", SWITCHES)
def test_an_undeclared_switch_is_listed_as_one_for_both_meters(results, site):
    site = f"{site}, undeclared"
    assert listed(results, site) == [("electricity", "fuel_switch"), ("gas", "fuel_switch")]
    row = results.one("to_review", site, fuel="gas")
    assert row.energy_at_stake == pytest.approx(THERMS, rel=0.05)
    assert "set projects.displaces to gas" in row.message
    assert ("meter_removed" in row.message) == (site not in ("meter stays, undeclared", "days, zeros, undeclared"))


def test_a_declared_switch_whose_readings_just_stop_asks_for_the_event(results):
    message = results.one("to_review", "never said removed", fuel="gas", code="fuel_switch").message
    assert "meter_removed" in message
    assert "displaces" not in message


@pytest.mark.parametrize(
    ("site", "fuel", "code", "true_savings"),
    [
        ("spike", "electricity", "spike", -KWH),
        ("gas spike", "gas", "spike", THERMS),
        ("Wh", "electricity", "unit_slip", -KWH),
        ("stuck", "electricity", "stuck_meter", SAVED - KWH),
        ("moved out", "electricity", "move_out", -KWH),
        ("dead before", "gas", "dead_meter", THERMS),
        ("no pump", "gas", "dead_meter", 0),
    ],
)
def test_a_real_fault_is_still_caught(results, site, fuel, code, true_savings):
    row = results.one("to_review", site)
    assert (row.fuel, row.code) == (fuel, code)
    assert row.savings_change == pytest.approx(true_savings - results.savings(site, fuel=fuel).savings, rel=0.15)


@pytest.mark.parametrize(
    ("site", "savings"),
    [
        ("added days", SAVED - 2 * 365),
        ("added bills", SAVED - 2 * 365),
        ("one of two removed, days", SAVED + 2 * 184),
        ("one of two removed, bills", SAVED + 2 * 184),
        ("removed, sends zeros", SAVED + 2 * 184),
        ("replaced", SAVED),
    ],
)
def test_one_of_several_meters_comes_or_goes(results, site, savings):
    assert (results.savings(site).savings, results.savings(site).reporting_days) == (pytest.approx(savings), 365)
    assert "meter_spans_differ" not in results.codes(site)
    assert listed(results, site) == []


@pytest.mark.parametrize("site", ["added days, undeclared", "added bills, undeclared"])
def test_the_refusal_of_a_new_meter_names_the_remedy(results, site):
    assert "meter_added" in results.finding(site, "too_many_missing_days").message


def test_a_new_fuel_has_a_baseline_of_nothing(results):
    row = results.savings("new gas", fuel="gas")
    assert (row.counterfactual, row.savings, row.uncertainty) == pytest.approx((0, -THERMS, 0))


def test_zeros_last_as_long_as_the_other_meters_report_and_are_told(results):
    row = results.finding("mid-month reads", "absent_meter")
    assert (row.first_date, row.last_date) == (pd.Timestamp("2022-01-15"), pd.Timestamp("2022-12-31"))
    assert results.savings("mid-month reads", fuel="gas").savings == pytest.approx(BOILER["2022-01-15":].sum())


def test_a_removal_never_hides_real_use(results):
    assert results.savings("not removed", fuel="gas").savings == pytest.approx(0, abs=1e-6)
    assert results.finding("not removed", "unmatched_meter_event").severity == "warning"


def test_an_unknown_fuel_is_named(results):
    assert '"coal"' in results.finding("misspelt", "unknown_displaced_fuel").message


def test_exclude_listed_never_keeps_one_half_of_a_switch():
    program = Program()
    program.home("sound", GAS, POWER, "gas")
    program.home("undeclared", GAS, POWER)
    program.home("half accepted", GAS, POWER)
    program.add("reviews", site_id="half accepted", fuel="gas", decision="accept")
    program.home("accepted", GAS, POWER)
    program.add("reviews", site_id="accepted", decision="accept")
    program.home("spike", GAS, changed(POWER, "2022-02-03", "2022-02-03", 9999), "gas")
    program.home("too little gas", GAS["2021-09-01":], POWER, "gas")
    program.home("no switch", BOILER, changed(HOME, "2022-02-03", "2022-02-03", 9999))
    results = program.run(exclude_listed=True)
    counted = results.rows("stated_site_savings").groupby("site_id").fuel.count().to_dict()
    assert counted == {"sound": 2, "accepted": 2, "no switch": 1}
    assert "electricity does not count" in results.finding("spike", "half_of_switch").message


def test_the_hourly_methods_see_the_zeros_and_a_rerun_sees_the_event():
    portfolio, gas, small = Portfolio(), hours(GAS), hours(2 + 0 * HOME)
    air = pd.Series(gas.index.tz_localize(None).normalize()).map(TEMPERATURES)
    portfolio.add("weather", station_id="hourly", observed_at=gas.index, temperature_f=air.to_numpy())
    portfolio.site("removed", readings(hours(POWER)), time_zone=ZONE, station_id="hourly")
    portfolio.add("usage", readings(gas[:LAST_DAY]), site_id="removed", fuel="gas")
    meters = [readings(hours(HOME)).assign(meter_id="main"), readings(small["2022":]).assign(meter_id="second")]
    portfolio.site("added", pd.concat(meters), time_zone=ZONE, station_id="hourly")
    methods = ["hourly", "flexible_hourly"]
    results = portfolio.run(method=methods)
    assert set(results.rows("site_savings", "removed", fuel="gas").status) == {"no_reporting_data"}
    events = {"site_id": ["removed", "added"], "kind": ["meter_removed", "meter_added"], "fuel": ["gas", "electricity"]}
    results.database.load(events=pd.DataFrame(events).assign(date="2022-01-01"))
    results.database.run(method=methods)
    for method in methods:
        removed, added = results.savings("removed", fuel="gas", method=method), results.savings("added", method=method)
        assert (removed.observed, removed.reporting_days) == (0, 365)
        assert removed.savings == pytest.approx(THERMS, rel=0.02)
        assert added.observed == pytest.approx(HOME[IS_AFTER].sum() + 730)
        assert added.counterfactual == pytest.approx(HOME[IS_AFTER].sum() + SAVED, rel=0.02)


def test_a_comparison_group_corrects_a_meter_that_was_removed():
    """Every home would have used a tenth less of both fuels in 2022."""
    program, drift, random = Program(), 1 - 0.1 * IS_AFTER, np.random.default_rng(0)
    for number in range(40):
        size = random.uniform(0.6, 1.6) * random.lognormal(0, 0.02, len(HOME))
        program.site(f"pool {number}", readings((20 + 0 * HOME) * size * drift), time_zone=ZONE, project=None)
        program.add("usage", readings(BOILER * size * drift), site_id=f"pool {number}", fuel="gas")
    for site in ("one", "two"):
        noise = random.lognormal(0, 0.02, len(HOME))
        program.home(site, (GAS * noise)[:LAST_DAY], (20 * noise + PUMP) * drift, "gas")
        program.event(site, "meter_removed", "gas")
    program.prices()
    results = program.run(comparison="adjusted", min_pool_sites=10, backtest=True)
    row = results.one("stated_savings", fuel="gas")
    assert (row.basis, row.savings) == ("corrected", pytest.approx(2 * 0.9 * THERMS, rel=0.01))
    assert results.rows("to_review").empty
    power, whole = results.one("stated_savings", fuel="electricity"), results.one("all_fuel_savings", name="energy")
    assert whole.value == pytest.approx(row.savings * KWH_PER_THERM + power.savings)
    assert whole.value == pytest.approx(2 * 0.9 * NET_KWH, rel=0.01)
    assert whole.uncertainty == pytest.approx(row.uncertainty * KWH_PER_THERM + power.uncertainty)

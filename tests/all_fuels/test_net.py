"""A site's fuels are added up over the days that they share, and never with one of them missing."""

import numpy as np
import pandas as pd
import pytest

from tests.all_fuels.homes import (
    BOILER,
    GAS_PRICE,
    KWH,
    KWH_PER_THERM,
    NET_COST,
    NET_KWH,
    POWER_PRICE,
    PUMP,
    SWITCHES,
    THERMS,
    Program,
)
from tests.review.homes import HOME, IS_AFTER, SAVED, changed

pytestmark = pytest.mark.slow


def net(results, site, name="energy"):
    return results.one("site_all_fuel_savings", site, name=name)


@pytest.mark.parametrize("site", SWITCHES)
def test_a_declared_switch_nets_exactly(results, site):
    energy, cost = net(results, site), net(results, site, "cost")
    assert (energy.value, energy.unit, energy.days) == (pytest.approx(NET_KWH), "kWh", 365)
    assert (cost.value, cost.unit) == (pytest.approx(NET_COST), "USD")
    assert round(cost.value) == 738
    assert energy.displaced_per_kwh_added == pytest.approx(THERMS * KWH_PER_THERM / KWH)


def test_only_the_days_that_all_fuels_have_are_added(results):
    """Gas ends with September, and ten days of electricity are missing in March."""
    days = changed(pd.Series(IS_AFTER & (HOME.index < "2022-10-01"), HOME.index), "2022-03-10", "2022-03-19", False)
    billed = (0.2 * BOILER).groupby(BOILER.index.to_period("M")).transform("mean")
    therms, kwh = billed[days].sum(), 4 * days.sum()
    assert (net(results, "gas lags").days, net(results, "gas lags").value) == (
        263,
        pytest.approx(therms * KWH_PER_THERM + kwh),
    )
    assert net(results, "gas lags", "cost").value == pytest.approx(therms * GAS_PRICE + kwh * POWER_PRICE)
    assert list(results.rows("all_fuel_parts", "gas lags").savings) == pytest.approx([kwh, therms])
    assert pd.isna(net(results, "gas lags").displaced_per_kwh_added)
    one_day = BOILER["2022-01-01"] * KWH_PER_THERM - PUMP["2022-01-01"]
    assert net(results, "one day of gas, undeclared").value == pytest.approx(one_day)


@pytest.mark.parametrize(
    ("site", "fuel"), [("account closed, undeclared", "gas"), ("too little gas", "gas"), ("oil, unmetered", "oil")]
)
def test_a_site_with_a_fuel_that_cannot_be_counted_is_left_out_and_named(results, site, fuel):
    assert results.rows("site_all_fuel_savings", site).value.isna().all()
    assert f"its {fuel} could not be counted" in results.finding(site, "fuels_not_added").message


def test_a_fuel_with_no_rate_is_not_priced_at_zero(results):
    assert net(results, "deliveries").value == pytest.approx(NET_KWH)
    assert pd.isna(net(results, "deliveries", "cost").value)
    assert (
        "net cost of all fuels, as some of its oil has no rate"
        in results.finding("deliveries", "fuels_not_added").message
    )


@pytest.mark.parametrize("name", ["energy", "cost"])
def test_sites_and_groups_add_up_to_the_whole(results, name):
    sites, groups = (results.rows(f"{scope}_all_fuel_savings", name=name) for scope in ("site", "group"))
    whole = results.one("all_fuel_savings", name=name)
    assert (whole.sites, whole.left_out_sites) == (sites.value.count(), sites.value.isna().sum())
    assert [sites.value.sum(), groups.value.sum()] == pytest.approx([whole.value] * 2)
    declared = groups[groups.group_value == "declared"].iloc[0]
    assert (declared.sites, declared.value) == (
        len(SWITCHES),
        pytest.approx(len(SWITCHES) * {"energy": NET_KWH, "cost": NET_COST}[name]),
    )


def test_a_site_of_one_fuel_is_its_stated_figure(results):
    assert net(results, "replaced").value == pytest.approx(SAVED)


def test_intervals_are_the_stated_ones_and_rates_must_count_one_thing():
    program, random = Program(), np.random.default_rng(0)
    for site in "abc":
        gas, power = (use * random.lognormal(0, 0.1, len(use)) for use in (BOILER * (1 - 0.2 * IS_AFTER), HOME))
        program.home(site, gas["2021-09-01":] if site == "c" else gas, power)
    program.prices()
    fuels = pd.DataFrame({"fuel": ["gas", "electricity"], "start_time": "2020-01-01", "rate": 1.0})
    program.add("rates", fuels, name="carbon", unit=["lb/therm", "kg/kWh"])
    program.add("rates", fuels, name="energy", unit="kBtu/kWh")
    results = program.run()
    meters = results.rows("stated_site_savings").query("site_id != 'c'")
    for name, rates in {"energy": (KWH_PER_THERM, 1), "cost": (GAS_PRICE, POWER_PRICE)}.items():
        rate, whole = np.where(meters.fuel == "gas", *rates), results.one("all_fuel_savings", name=name)
        assert (whole.value, whole.sites) == (pytest.approx(meters.savings @ rate), 2)
        assert whole.uncertainty == pytest.approx(np.linalg.norm(meters.uncertainty * rate))
        assert net(results, "a", name).uncertainty == pytest.approx(np.linalg.norm((meters.uncertainty * rate)[:2]))
    assert pd.isna(results.one("all_fuel_savings", name="carbon").value)
    assert results.one("all_fuel_savings", name="energy (rates)").unit == "kBtu"
    assert "Left out, as the savings of its gas could not be counted: c." in str(results.summary)


def test_a_customer_is_told_the_net_in_plain_words(results, tmp_path):
    results.database.report(tmp_path / "home.html", statement="account closed")
    for text in ((tmp_path / "home.html").read_text(encoding="utf-8"), results.database.explain("account closed")):
        words = " ".join(text.split())
        assert "use was 1,250 therms less gas and 5,083 kWh more electricity than expected" in words
        assert "comes to 31,551 kWh saved" in words
        assert "At the rate “cost”, it comes to 738 USD saved" in words
        assert "took the place of 7.2 kWh" in words
    assert "We cannot say what this site saved in all" in results.database.explain("too little gas")
    assert "All fuels" not in results.database.explain("replaced")


def test_a_run_of_one_fuel_has_the_table_and_says_nothing_of_it():
    program = Program()
    program.home("home", None, HOME)
    results = program.run()
    assert results.one("all_fuel_savings").value == pytest.approx(SAVED)
    assert "fuels" not in str(results.summary)

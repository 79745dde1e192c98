"""Each fault is listed, on its dates, with an energy at stake that is near the true error."""

import numpy as np
import pandas as pd
import pytest

from tests.review.homes import HDD, HOME, IS_AFTER, SAVED, ZONE, changed, hours, lumped, months, readings
from tests.support.synthetic import Portfolio

END = "2022-12-31"
HOURS, BILLS = hours(HOME), months(HOME)
NOISY = HOME * np.random.default_rng(0).lognormal(0, 0.15, len(HOME))
ERRATIC = months(4 + 1.5 * HDD) * np.random.default_rng(0).lognormal(0, 0.2, 24)
CAR = pd.Series(36 * (np.random.default_rng(0).random(len(HOME)) < 3 / 7), HOME.index)["2022-02-12":]
SUN = pd.Series(np.maximum(np.cos((HOURS.index.hour - 12) * np.pi / 12), 0) * 2, HOURS.index)


def times(factor):
    return lambda use: use * factor


def plus(amount):
    return lambda use: use + amount


# Site: its fuel, its readings, and for each fault the code, its first and last dates, and the change to the readings.
FAULTS = {
    "dead": ("gas", HOURS, [("dead_meter", "2022-02-10", END, 0)]),
    "dead from the project on": ("gas", HOME, [("dead_meter", "2022-01-01", END, 0)]),
    "dead in autumn": ("gas", BILLS, [("dead_meter", "2022-10-01", END, 0)]),
    "dead from the baseline on": ("gas", HOME, [("dead_meter", "2021-11-10", END, 0)]),
    "dead electricity": ("electricity", HOME, [("dead_meter", "2022-07-01", END, 0)]),
    "dead electricity bills": ("electricity", BILLS, [("dead_meter", "2022-07-01", END, 0)]),
    "silent": ("gas", HOME, [("dead_meter", "2022-02-01", "2022-02-21", 0)]),
    "silent in summer": ("gas", HOME, [("dead_meter", "2022-07-01", "2022-07-14", 0)]),
    "silent in the baseline": ("gas", HOME, [("dead_meter", "2021-02-01", "2021-02-21", 0)]),
    "stuck": ("electricity", HOME, [("stuck_meter", "2022-02-01", "2022-06-30", 55)]),
    "stuck low": ("gas", HOME, [("stuck_meter", "2022-10-01", END, 18)]),
    "stuck in the baseline": ("electricity", HOME, [("stuck_meter", "2021-03-01", "2021-05-15", 50)]),
    "stuck bills": ("electricity", BILLS, [("stuck_meter", "2022-02-01", "2022-06-30", 1500)]),
    "MWh": ("electricity", HOURS, [("unit_slip", "2022-06-15", END, times(1e-3))]),
    "MWh for a week": ("electricity", HOME, [("unit_slip", "2022-01-10", "2022-01-16", times(1e-3))]),
    "MWh in the baseline": ("electricity", HOME, [("unit_slip", "2021-03-01", "2021-05-31", times(1e-3))]),
    "MWh bills": ("electricity", BILLS, [("unit_slip", "2022-07-01", END, times(1e-3))]),
    "Wh": ("electricity", HOME, [("unit_slip", "2022-09-01", END, times(1e3))]),
    "Wh in the baseline": ("electricity", HOME, [("unit_slip", "2021-04-01", "2021-08-31", times(1e3))]),
    "Dth": ("gas", HOME, [("unit_slip", "2022-01-01", END, times(0.1))]),
    "Dth bills": ("gas", BILLS, [("unit_slip", "2022-01-01", END, times(0.1))]),
    "kWh for therms": ("gas", BILLS, [("unit_slip", "2022-05-01", END, times(29.3071))]),
    "sentinel": ("electricity", HOURS, [("spike", "2022-03-03 10:00", "2022-03-03 10:00", 99999)]),
    "sentinel in the baseline": ("gas", HOME, [("spike", "2021-08-03", "2021-08-03", 99999)]),
    "sentinels": ("electricity", HOME, [("spike", "2022-08-03", "2022-08-05", 9999)]),
    "sentinel bill": ("electricity", BILLS, [("spike", "2022-08-01", "2022-08-31", 99999)]),
    "small spike": ("electricity", HOME, [("spike", "2022-05-03", "2022-05-03", 500)]),
    "wrong bill": ("electricity", BILLS, [("spike", "2022-03-01", "2022-03-31", plus(900))]),
    "wrong baseline bill": ("electricity", BILLS, [("shift", "2021-03-01", "2021-03-31", plus(900))]),
    "swap": ("electricity", HOURS, [("meter_change", "2022-05-03 10:00", "2022-05-03 10:00", plus(-5400))]),
    "swap in the baseline": ("gas", HOME, [("meter_change", "2021-05-03", "2021-05-03", plus(-300))]),
    "swap in a bill": ("electricity", BILLS, [("meter_change", "2022-05-01", "2022-05-31", plus(-5400))]),
    "move-out": ("electricity", BILLS, [("move_out", "2022-05-01", END, 30)]),
    "move-out by days": ("gas", HOME, [("move_out", "2022-09-20", END, 2.5)]),
    "between tenants": ("electricity", HOME, [("vacancy", "2022-03-01", "2022-04-30", 3)]),
    "vacant winter": ("electricity", BILLS, [("vacant_baseline", "2021-01-01", "2021-03-31", 30)]),
    "vacant summer": ("electricity", BILLS, [("vacant_baseline", "2021-06-01", "2021-09-30", 30)]),
    "vacant gas summer": ("gas", HOME, [("vacant_baseline", "2021-05-01", "2021-10-15", 1)]),
    "long vacant": ("gas", BILLS, [("vacant_baseline", "2021-01-01", "2021-08-31", 30)]),
    "catch-up": ("electricity", BILLS, [("catch_up", "2022-02-01", "2022-03-31", lumped)]),
    "catch-up in the baseline": ("electricity", BILLS, [("catch_up", "2021-01-01", "2021-02-28", lumped)]),
    "autumn catch-up": ("electricity", BILLS, [("catch_up", "2021-10-01", "2021-11-30", lumped)]),
    "long catch-up": ("electricity", BILLS, [("catch_up", "2022-06-01", "2022-09-30", lumped)]),
    "catch-up across the project": ("gas", BILLS, [("catch_up", "2021-12-01", "2022-01-31", lumped)]),
    "doubled": ("electricity", HOME, [("shift", "2022-02-01", "2022-02-28", times(2))]),
    "halved": ("gas", HOME, [("shift", "2022-07-01", END, plus(-9))]),
    "halved for months": ("electricity", HOME, [("shift", "2022-04-04", "2022-09-17", times(0.68))]),
    "new load": ("electricity", HOME, [("shift", "2022-08-05", END, plus(150))]),
    "new load in bills": ("electricity", BILLS, [("shift", "2022-08-01", END, plus(4500))]),
    "panels": ("electricity", HOURS, [("new_solar", "2022-04-01", END, lambda use: use - SUN[use.index])]),
    "several": (
        "gas",
        HOME,
        [
            ("vacant_baseline", "2021-03-01", "2021-04-30", 2),
            ("spike", "2022-03-03", "2022-03-03", 9999),
            ("unit_slip", "2022-05-01", "2022-06-30", times(1e-3)),
            ("dead_meter", "2022-11-01", END, 0),
        ],
    ),
    "noisy": (
        "electricity",
        NOISY,
        [("meter_change", "2022-02-03", "2022-02-03", -900), ("move_out", "2022-08-01", END, 2)],
    ),
}
CLEAN = {
    "hours": ("electricity", HOURS),
    "bills": ("gas", BILLS),
    "spiky": ("electricity", NOISY.where(NOISY.index.day != 13, NOISY * 3)),
    "heating only": ("gas", 1.5 * HDD * (1 - 0.3 * IS_AFTER)),
    "heating only bills": ("gas", months(1.5 * HDD * (1 - 0.3 * IS_AFTER))),
    "deep retrofit": ("gas", 20 + 1.5 * HDD * (1 - 0.7 * IS_AFTER)),
    "constant": ("electricity", 20 - 4 * IS_AFTER + 0 * HDD),
    "holiday": ("electricity", changed(NOISY, "2022-08-01", "2022-08-14", times(0.2))),
    "shut each August": ("electricity", NOISY.where(NOISY.index.month != 8, NOISY * 0.15)),
    "always had panels": ("electricity", HOURS - 0.6 * SUN),
    # Neither is more than this meter's ordinary error.
    "erratic, off one summer": ("gas", changed(ERRATIC, "2022-07-01", "2022-08-31", 0)),
    "erratic, one high bill": ("gas", changed(ERRATIC, "2022-07-01", "2022-07-31", plus(500))),
    "gas catch-up": ("gas", changed(BILLS, "2022-02-01", "2022-03-31", lumped)),
}


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()
    for site, (fuel, use, faults) in FAULTS.items():
        for _, *fault in faults:
            use = changed(use, *fault)
        portfolio.site(site, readings(use), fuel=fuel, time_zone=ZONE)
    for site, (fuel, use) in CLEAN.items():
        portfolio.site(site, readings(use), fuel=fuel, time_zone=ZONE)
    portfolio.site("exporter", readings(HOURS - 2 * SUN), time_zone=ZONE)
    portfolio.site("noisy, sound", readings(NOISY))
    portfolio.site("car", readings(NOISY.add(CAR, fill_value=0)))
    portfolio.site("moved", readings(changed(HOME * (1 - 0.65 * IS_AFTER), "2022-10-15", END, plus(70))), fuel="gas")
    portfolio.site("too good", readings(HOME * (1 - 0.55 * IS_AFTER)))
    portfolio.site(
        "declared panels", readings(HOURS - 0.5 * SUN * (HOURS.index.year > 2021)), time_zone=ZONE, net_metered=True
    )
    portfolio.site("gas catch-up in the baseline", readings(changed(BILLS, "2021-02", "2021-03", lumped)), fuel="gas")
    for site, use, second in [
        ("two ids", HOME, HOME),
        ("two billed ids", BILLS, BILLS),
        ("check meter", HOME, HOME * 1.012),
    ]:
        portfolio.site(site, pd.concat([readings(use).assign(meter_id="0042"), readings(second).assign(meter_id="B7")]))
    in_kbtu = readings((BILLS * 3.41214).round()).assign(meter_id="B7", unit="kBtu")
    portfolio.site("two sources", pd.concat([readings(BILLS.round()).assign(meter_id="0042", unit="kWh"), in_kbtu]))
    flats = [readings(NOISY).assign(meter_id="upstairs"), readings(HOME).assign(meter_id="downstairs")]
    portfolio.site("like neighbours", pd.concat(flats))
    for site, use, second in [
        ("respelt", HOME, HOME),
        ("respelt later", HOME[:"2022-09-30"], HOME["2022-03-01":]),
        ("respelt in the baseline", HOME[:"2021-08-31"], HOME["2021-08-20":]),
        ("respelt bills", BILLS[:"2022-06-30"], BILLS["2021-10-01":]),
        ("two meters", HOME, HOME / 2),
    ]:
        portfolio.site(site, pd.concat([readings(use).assign(meter_id="0042"), readings(second).assign(meter_id="42")]))
    stops = [readings(HOME[:"2022-06-30"]).assign(meter_id="large"), readings(HOME / 9).assign(meter_id="small")]
    portfolio.site("one stops", pd.concat(stops))
    for site, use in {"0042": HOME, "42": HOME, "007": HOME, "7": HOME + 1}.items():
        portfolio.site(site, readings(use))
    return portfolio.run()


@pytest.mark.parametrize("site", FAULTS)
def test_a_fault_is_listed_with_what_is_at_stake(results, site):
    rows, faults = results.rows("to_review", site).sort_values("first_date"), FAULTS[site][2]
    assert list(rows.code) == [fault[0] for fault in faults]
    assert list(rows.first_date.astype(str)) == [fault[1][:10] for fault in faults]
    assert list(rows.last_date.astype(str)) == [fault[2][:10] for fault in faults]
    truth = results.savings("noisy, sound").savings if site == "noisy" else SAVED
    if site in ("dead from the project on", "dead from the baseline on"):
        truth = 0  # No reading is left to show any savings.
    assert rows.savings_change.sum() == pytest.approx(truth - results.savings(site).savings, rel=0.15)
    assert list(rows.energy_at_stake) == list(rows.savings_change.abs())


@pytest.mark.parametrize(
    "site", [*CLEAN, "noisy, sound", "declared panels", "two meters", "like neighbours", "one stops", "007", "7"]
)
def test_a_clean_site_has_no_row(results, site):
    assert results.savings(site).status == "ok"
    assert list(results.rows("to_review", site).code) == []


def test_a_yearly_exporter_is_no_fault(results):
    assert results.rows("to_review", "exporter").empty


def test_ordinary_spikes_give_no_warning(results):
    assert results.finding("spiky", "outliers").severity == "info"


def test_savings_too_large_to_believe_are_all_at_stake(results):
    row = results.one("to_review", "too good")
    assert (row.code, row.energy_at_stake) == ("savings_too_large", pytest.approx(results.savings("too good").savings))


def test_savings_that_are_not_large_as_they_stand_are_not_called_so(results):
    assert set(results.rows("to_review", "moved").code) & {"shift", "savings_too_large"} == {"shift"}


def test_a_load_that_comes_and_goes_is_listed_once_it_lasts(results):
    row = results.one("to_review", "car")
    assert (row.code, row.savings_change) == ("shift", pytest.approx(CAR.sum(), rel=0.15))
    assert abs(row.first_date - CAR.index[0]).days <= 14
    assert results.one("suspected_events", "car", is_lasting=True)["date"] == row.first_date


def test_a_catch_up_that_bends_the_baseline_is_listed(results):
    assert results.one("to_review", "gas catch-up in the baseline").code == "catch_up"


@pytest.mark.parametrize("site", ["two ids", "two billed ids", "42", "check meter", "two sources"])
def test_one_meter_under_two_ids_is_listed(results, site):
    row = results.one("to_review", site)
    assert (row.code, row.savings_change) == ("duplicate_meter", pytest.approx(-SAVED, rel=0.02))
    assert '"0042"' in row.message


@pytest.mark.parametrize("site", ["respelt", "respelt later", "respelt in the baseline", "respelt bills"])
def test_an_id_that_lost_its_zeros_is_the_same_meter(results, site):
    assert results.savings(site).savings == pytest.approx(SAVED)
    assert '"42" for "0042"' in results.finding(site, "meter_id_respelt").message
    assert results.rows("to_review", site).empty


def test_like_ids_that_read_differently_are_two_meters(results):
    assert results.savings("two meters").savings == pytest.approx(1.5 * SAVED)


def test_a_meter_that_stops_is_named(results):
    assert '"large" ends on 2022-06-30' in results.finding("one stops", "meter_spans_differ").message
    assert results.savings("one stops").reporting_days == 181


def test_a_meter_change_is_no_hint_of_panels(results):
    assert "negative_after_project" in results.codes("panels") - results.codes("swap")


def test_the_list_is_ranked_across_fuels(results):
    rows = results.rows("to_review")
    assert (rows.energy_at_stake * np.where(rows.unit == "therm", 29.3071, 1)).is_monotonic_decreasing


def test_listed_meters_still_count(results):
    assert (results.savings("dead").status, results.savings("dead").savings > 8000) == ("ok", True)

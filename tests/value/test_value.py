"""On a noiseless site, value is the hand sum of hourly savings times rates."""

import numpy as np
import pandas as pd
import pytest

from tests.support.synthetic import PROJECT, Portfolio

ZONE = "America/Phoenix"
HOURS = pd.date_range("2021-01-01", "2022-04-01", freq="h", tz=ZONE, inclusive="left")
AFTER = HOURS[HOURS >= PROJECT]
# The project saves only in the evening, and the event sheds 0.75 kW more.
SAVED = pd.Series(np.where((AFTER.hour >= 16) & (AFTER.hour < 21), 0.5, 0), AFTER)
COSTS = pd.Series(np.random.default_rng(3).uniform(-20, 300, len(AFTER)).round(2), AFTER)
EVENT = (AFTER >= "2022-03-09 17:00") & (AFTER < "2022-03-09 20:00")
SHED, THERMS_A_DAY, KWH_PER_THERM = 0.75, 0.4, 29.3071


def readings(shed=0.0, hours=HOURS):
    use = pd.Series(2 + np.sin(hours.hour.to_numpy()), hours).sub(SAVED + shed * EVENT, fill_value=0)
    return pd.DataFrame({"start_time": hours, "value": use[hours].to_numpy()})


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()
    portfolio.add(
        "weather", station_id="hourly", observed_at=HOURS, temperature_f=60 + 20 * np.sin(np.arange(len(HOURS)))
    )
    place = {"time_zone": ZONE, "station_id": "hourly"}
    portfolio.site("plain", readings(), sector="a", **place)
    portfolio.site("enrolled", readings(SHED), sector="b", program="peak", **place)
    reads = pd.date_range("2020-12-15", "2022-03-15", freq="MS") + pd.Timedelta(days=14)
    therms = np.diff(reads).astype("timedelta64[D]").astype(int) * np.where(reads[:-1] < PROJECT, 3, 3 - THERMS_A_DAY)
    bills = pd.DataFrame({"start_time": reads[:-1], "end_time": reads[1:], "value": therms})
    portfolio.site("billed", bills, fuel="gas", project="2022-01-15", sector="a", time_zone=ZONE)
    portfolio.add(
        "grid_events", event_id="e", start_time="2022-03-09 17:00", end_time="2022-03-09 20:00", program="peak"
    )

    def rate(name, start, value, unit="USD/kWh", fuel="electricity"):
        portfolio.add("rates", name=name, fuel=fuel, start_time=start, rate=value, unit=unit)

    rate("avoided", AFTER, COSTS.to_numpy(), "USD/MWh")
    rate("wall clock", AFTER.tz_localize(None), COSTS.to_numpy(), "USD per MWh")
    rate("flat", "2020-01-01", 0.2)
    rate("flat", ["2020-01-01", "2022-02-01"], [1.0, 2.0], "USD/therm", "Natural gas")
    rate("carbon", "2020-01-01", 180, "kg/MWh", "gas")
    rate("late", "2022-02-01", 0.2)
    rate("ran out", AFTER[:48], COSTS.to_numpy()[:48])
    rate("bad unit", ["2020-01-01", "2022-03-01"], [0.2, 0.3], ["USD/kWh", "USD/kW"])
    rate("two currencies", ["2020-01-01", "2022-03-01"], [0.2, 0.3], ["USD/kWh", "EUR/kWh"])
    rate("twice", ["2020-01-01", "2020-01-01"], [0.2, 0.3])
    return portfolio.run(method=["auto", "hourly"], group_by="sector", event_baseline="10-of-10", event_placebo_days=5)


def value(results, site, name, method="hourly"):
    return results.one("site_value", site, name=name, method=method)


def warning(results, code, name):
    [message] = [text for text in results.rows("findings", code=code).message if f'"{name}"' in text]
    return message


@pytest.mark.parametrize("name", ["avoided", "wall clock"])
def test_value_is_the_hand_sum_of_hourly_savings_times_rates(results, name):
    row = value(results, "plain", name)
    assert (row.value, row.unit, row.is_coarse) == (pytest.approx((SAVED * COSTS).sum() / 1000, rel=1e-9), "USD", False)


def test_a_day_takes_its_mean_rate_and_says_so(results):
    row = value(results, "plain", "avoided", "daily")
    assert row.value == pytest.approx((SAVED.resample("D").sum() * COSTS.resample("D").mean()).sum() / 1000)
    assert row.is_coarse
    assert "within the daily method's periods" in warning(results, "method_coarser_than_rate", "avoided")
    flat = value(results, "plain", "flat", "daily")
    assert (flat.value, flat.is_coarse) == (pytest.approx(0.2 * SAVED.sum()), False)


def test_a_bill_is_shared_among_its_days_and_units_are_converted(results):
    row = value(results, "billed", "flat", "billing")
    assert (row.value, row.is_coarse) == (pytest.approx(THERMS_A_DAY * (17 * 1 + 42 * 2)), True)
    carbon = value(results, "billed", "carbon", "billing")
    assert (carbon.value, carbon.unit) == (pytest.approx(THERMS_A_DAY * 59 * KWH_PER_THERM * 0.18), "kg")


def test_time_without_a_rate_is_never_priced_at_zero(results):
    row = value(results, "plain", "late")
    assert np.isnan(row.value)
    assert (row.priced_value, row.unpriced_savings) == pytest.approx((0.2 * 2.5 * 59, 2.5 * 31))
    assert np.isnan(results.one("portfolio_value", name="late", method="hourly").value)
    assert results.rows("monthly_value", name="late", method="hourly").value.isna().tolist() == [True, False, False]
    assert "from 2022-01-01 to 2022-01-31" in warning(results, "savings_without_rate", "late")
    assert "unknown" in next(line for line in results.summary.value if "late" in line)


@pytest.mark.parametrize(
    ("name", "code"),
    [("bad unit", "unusable_rate"), ("two currencies", "unusable_rate"), ("twice", "conflicting_rates")],
)
def test_a_rate_that_cannot_be_read_prices_nothing(results, name, code):
    assert np.isnan(value(results, "plain", name).value)
    assert warning(results, code, name)


def test_a_schedule_that_has_run_out_is_reported(results):
    assert "from 2022-01-03 on" in warning(results, "rate_outlasted", "ran out")
    assert len(results.rows("findings", code="rate_outlasted")) == 1


@pytest.mark.parametrize("table", ["site_value", "group_value", "monthly_value", "group_monthly_value"])
def test_the_parts_add_up(results, table):
    where = {"name": "avoided", "method": "hourly"}
    assert results.rows(table, **where).value.sum() == pytest.approx(results.one("portfolio_value", **where).value)


def test_an_events_hours_are_paid_once(results):
    assert results.one("event_savings", "enrolled").savings == pytest.approx(3 * SHED)
    assert results.one("event_value", name="avoided").value == pytest.approx(SHED * COSTS[EVENT].sum() / 1000)
    assert results.savings("enrolled", method="hourly").savings == pytest.approx(SAVED[~EVENT].sum())
    assert results.savings("enrolled", method="daily").savings == pytest.approx(SAVED.sum() - 2.5)
    assert value(results, "enrolled", "avoided").value == pytest.approx((SAVED * COSTS)[~EVENT].sum() / 1000)
    masked = results.rows("period_savings", "enrolled", mask="grid_event")
    assert masked.method.value_counts().to_dict() == {"hourly": 3, "daily": 1}
    assert results.finding("enrolled", "grid_events_masked", method="daily").value == 3


def test_explain_shows_events_and_value(results):
    text = " ".join(results.database.explain("enrolled").split())
    assert "In 1 grid event it saved 2.25 kWh" in text
    assert "flat grid events 0.450 USD" in text

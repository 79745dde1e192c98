"""When a rate holds, and what it is per. The home saves 4 kWh a day, all of it from 16:00 to 21:00."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.synthetic import PROJECT, Portfolio, Results

pytestmark = pytest.mark.slow

ZONE = "America/Chicago"
HOURS = pd.date_range("2021-01-01", "2023-01-01", freq="h", tz=ZONE, inclusive="left")
DAYS = pd.date_range("2022-01-01", "2022-12-31")
MONTHS = pd.date_range("2021-01-01", "2023-01-01", freq="MS")
LENGTHS = np.diff(MONTHS).astype("timedelta64[D]").astype(int)
# Each month's therms in a ccf. The gas homes save a therm a day.
FACTORS = np.resize([1.02, 1.05, 0.99, 1.08, 1.0], 24)
SAVED_CCF = (LENGTHS / FACTORS)[12:]
M3_PER_CCF, LITRES_PER_GALLON = 2.831685, 3.785412


def tariff(minutes, ends=False):
    """A peak price from 16:00 to 21:00, and another in each of the night's hours, with a row at each of these."""
    starts = pd.DatetimeIndex([day + pd.Timedelta(minutes=minute) for day in DAYS for minute in minutes])
    rates = np.select([starts.hour < 4, (starts.hour >= 16) & (starts.hour < 21)], [starts.hour / 100, 0.5], 0.1)
    rows = pd.DataFrame({"start_time": starts, "rate": rates})
    return rows.assign(end_time=[*starts[1:], pd.Timestamp("2023-01-01")]) if ends else rows


@pytest.fixture(scope="module")
def results():
    portfolio, database = Portfolio(), caltrack_duck.connect(threads=1)
    portfolio.add("weather", station_id="hourly", observed_at=HOURS, temperature_f=60 + np.sin(np.arange(len(HOURS))))
    use = 2 - 0.8 * ((HOURS >= PROJECT) & (HOURS.hour >= 16) & (HOURS.hour < 21))
    portfolio.site("home", pd.DataFrame({"start_time": HOURS, "value": use}), time_zone=ZONE, station_id="hourly")
    therms = LENGTHS * np.where(MONTHS[:-1] < PROJECT, 3, 2)
    for site, fuel, unit, factor in [
        ("ccf", "gas", "ccf", FACTORS),
        ("m3", "gas", "m3", FACTORS / M3_PER_CCF),
        ("therms", "gas", "therm", None),
        ("litres", "oil", "litres", FACTORS / LITRES_PER_GALLON),
    ]:
        bills = pd.DataFrame({"start_time": MONTHS[:-1], "end_time": MONTHS[1:], "unit": unit, "therm_factor": factor})
        bills = bills.assign(value=therms / (1 if factor is None else factor))
        portfolio.site(site, bills.assign(start_time=pd.NaT) if fuel == "oil" else bills, fuel=fuel, time_zone=ZONE)

    def rate(name, rows=None, fuel="electricity", unit="USD/kWh", **columns):
        portfolio.add("rates", rows, name=name, fuel=fuel, unit=unit, **columns)

    rate("4 rows", tariff([0, 240, 960, 1260]))
    rate("24 rows", tariff(range(0, 1440, 60)))
    rate("48 rows with ends", tariff(range(0, 1440, 30), ends=True))
    for name, starts, ends in [
        ("ends", ["2022-01-01"], ["2022-07-01"]),
        ("ends in UTC", ["2022-01-01"], ["2022-07-01T05:00Z"]),
        ("last second", ["2022-01-01", "2022-07-01"], ["2022-06-30 23:59:59", "9999-12-31"]),
        ("last days", ["2022-01-01", "2022-07-01"], ["2022-06-30", "2022-12-31"]),
        ("gap", ["2022-01-01", "2022-08-01"], ["2022-07-01", None]),
        ("overlap", ["2022-01-01", "2022-07-01"], ["2023-01-01", "2022-08-01"]),
        ("backwards", ["2022-01-01", "2022-07-01"], ["2022-07-01", "2021-07-01"]),
    ]:
        rate(name, start_time=starts, end_time=ends, rate=0.2)
    rate("volume", fuel="gas", unit="USD/ccf", start_time="2020-01-01", rate=1.5)
    rate("volume", fuel="oil", unit="kg per gallon", start_time="2020-01-01", rate=10.0)
    rate("changes", fuel="gas", unit=["USD/therm", "USD/m³"], start_time=["2020-01-01", "2022-07-01"], rate=[2.0, 0.5])
    rate("wrong", unit="USD/ccf", start_time="2020-01-01", rate=1.5)
    database.load(**portfolio.frames())
    for name, zone in (("local", ZONE), ("standard", "Etc/GMT+6")):
        rows = tariff(range(0, 1440, 60), ends=True).assign(name=name, fuel="electricity", unit="USD/kWh")
        database.load(rates=rows, time_zone=zone)
    return Results(database, database.run(method=["auto", "hourly"]))


def named(results, code):
    return {message.split('"')[1] for message in results.rows("findings", code=code).message}


@pytest.mark.parametrize("name", ["4 rows", "24 rows", "48 rows with ends", "local"])
def test_a_tariff_is_worth_the_same_however_it_is_written(results, name):
    assert results.one("site_value", "home", name=name, method="hourly").value == pytest.approx(1460 * 0.5)


def test_standard_time_must_be_asked_for(results):
    summer = (pd.Timestamp("2022-11-06") - pd.Timestamp("2022-03-13")).days
    value = results.one("site_value", "home", name="standard", method="hourly").value
    assert value == pytest.approx(1460 * 0.5 - summer * 0.8 * 0.4)
    assert named(results, "rate_on_local_clock") == {"24 rows", "48 rows with ends"}


@pytest.mark.parametrize("method", ["daily", "hourly"])
@pytest.mark.parametrize(
    ("name", "unpriced_days"),
    [
        ("ends", 184),
        ("ends in UTC", 184),
        ("last second", 0),
        ("last days", 0),
        ("gap", 31),
        ("overlap", 153),
        ("backwards", 184),
    ],
)
def test_a_rate_ends(results, name, unpriced_days, method):
    row = results.one("site_value", "home", name=name, method=method)
    # A day's model knows nothing of the two days that last 23 and 25 hours.
    expected = (0.8 * (365 - unpriced_days), 4 * unpriced_days)
    assert (row.priced_value, row.unpriced_savings) == pytest.approx(expected, abs=1e-6 if method == "hourly" else 3)
    assert np.isnan(row.value) == (name in named(results, "savings_without_rate")) == (unpriced_days > 0)


def test_what_is_odd_about_the_ends_is_named(results):
    codes = ("overlapping_rates", "inclusive_rate_ends", "unusable_rate", "conflicting_rates")
    assert [named(results, code) for code in codes] == [{"overlap"}, {"last days"}, {"backwards", "wrong"}, set()]


def test_a_rate_by_volume_is_converted_by_each_bill_s_own_factor(results):
    values = results.rows("site_value", method="billing").set_index(["name", "site_id"]).value
    assert values["volume"][["ccf", "m3", "litres"]].tolist() == pytest.approx(
        SAVED_CCF.sum() * np.array([1.5, 1.5, 10]), rel=1e-5
    )
    assert values["changes", "ccf"] == pytest.approx(181 * 2 + SAVED_CCF[6:].sum() * M3_PER_CCF * 0.5, rel=1e-5)
    assert np.isnan(values["volume", "therms"])
    assert named(results, "rate_without_factor") == {"volume", "changes"}

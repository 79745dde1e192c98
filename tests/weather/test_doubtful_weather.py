"""Weather that the standard's rules let through, and is wrong. Each case is a station, and a home of its name.

The home has no noise. It uses 20 + 1.5 HDD(58) a day, and 4 less from its project, so it truly saves 1,460.
"""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.synthetic import END_DAY, FIRST_DAY, PROJECT, Portfolio, day_temperatures

pytestmark = pytest.mark.slow

ZONE, SAVED = "America/Chicago", 1460
CODES = {"false_temperatures", "lopsided_temperatures"}
TIMES = pd.date_range(FIRST_DAY, END_DAY, freq="h", tz=ZONE, inclusive="left")
DATES = TIMES.tz_localize(None).normalize()
TRUE = pd.Series(day_temperatures()[DATES].to_numpy() + 8 * np.cos((TIMES.hour - 15) * np.pi / 12), TIMES)
MEANS = TRUE.groupby(DATES).mean()
USE = 20 + 1.5 * np.maximum(58 - MEANS, 0) - 4 * (MEANS.index >= PROJECT)


def during(first, last, start=0, end=23):
    return (first <= DATES) & (last >= DATES) & (TIMES.hour >= start) & (TIMES.hour <= end)


def only(*span):
    return TRUE[during(*span) | ~during(*span[:2])], "lopsided_temperatures", span[:2]


def false(value, *span):
    return TRUE.mask(during(*span), value), "false_temperatures", span[:2]


CASES = {
    "no nights": only("2022-01-01", "2022-12-31", 7, 20),
    "no nights in the baseline": only("2021-01-01", "2021-12-31", 7, 20),
    "no nights for a month": only("2022-03-10", "2022-04-09", 7, 20),
    "no afternoons": only("2022-10-01", "2022-12-31", 0, 12),
    "zeros in October": false(32, "2022-10-10", "2022-10-19", 6, 19),
    "zeros in July": false(32, "2022-07-10", "2022-07-19", 6, 19),
    "zeros in the baseline": false(32, "2021-10-10", "2021-10-19", 6, 19),
    "0 °F": false(0, "2022-02-01", "2022-02-03"),
    "heat": false(138, "2022-01-20", "2022-01-20", 10, 14),
    "heat day after day": false(120, "2022-12-05", "2022-12-09", 10, 14),
    "one cold hour": false(-40, "2022-03-03", "2022-03-03", 4, 4),
    "a false daily mean": (MEANS.mask(MEANS.index == "2022-01-20", 120), "false_temperatures", ["2022-01-20"] * 2),
}
NOAA = CASES["zeros in October"][0].shift(freq="20min")
FRONT = TRUE - 30 * (TIMES >= "2022-03-03 15:00") * np.exp(
    -np.maximum((DATES - pd.Timestamp("2022-03-03")).days, 0) / 4
)
SOUND = {
    "true": TRUE,
    "whole degrees Celsius": ((TRUE - 32) / 1.8).round() * 1.8 + 32,
    "hours lost at random": TRUE[np.random.default_rng(3).random(len(TRUE)) > 0.15],
    "two nights lost": only("2022-02-01", "2022-02-02", 7, 20)[0],
    "a cold front": FRONT,
    "whole daily means": MEANS.round(),
    "false before the baseline": pd.concat([CASES["heat"][0][:"2022-01-31"]["2022":].shift(freq="-500D"), TRUE]),
}


def inputs(stations):
    portfolio = Portfolio()
    for name, series in stations.items():
        portfolio.add("weather", station_id=name, observed_at=series.index, temperature_f=series.to_numpy())
    return portfolio


@pytest.fixture(scope="module")
def results():
    stations = {name: case[0] for name, case in CASES.items()} | SOUND | {"off the hour": NOAA}
    portfolio, days = inputs(stations), pd.DataFrame({"start_time": USE.index, "value": USE.to_numpy()})
    for name in stations:
        portfolio.site(name, days, time_zone=ZONE, station_id=name)
    months = USE.resample("MS").sum()
    bills = pd.DataFrame({"start_time": months.index, "end_time": months.index.shift(1), "value": months.to_numpy()})
    for name in ("no nights", "zeros in October"):
        portfolio.site(f"{name}, billed", bills, time_zone=ZONE, station_id=name)
    spiked = days.assign(value=days.value.mask(days.start_time == "2022-06-15", 99999))
    portfolio.site("spiked", spiked, time_zone=ZONE, station_id="no nights")
    return portfolio.run()


@pytest.mark.parametrize("site", CASES)
def test_the_warning_has_the_station_the_dates_and_the_energy_at_stake(results, site):
    _, code, (first, last) = CASES[site]
    found, error = results.finding(site, code), results.savings(site).savings - SAVED
    assert results.codes(site) & CODES == {code}
    assert (found.severity, found.first_date, found.last_date) == ("warning", pd.Timestamp(first), pd.Timestamp(last))
    assert found.value == pytest.approx(abs(error), rel=0.3)
    assert all(part in found.message for part in (f'"{site}"', first, last, "too high" if error > 0 else "too low"))


@pytest.mark.parametrize(
    ("site", "code"),
    [
        ("no nights, billed", "lopsided_temperatures"),
        ("zeros in October, billed", "false_temperatures"),
        ("off the hour", "false_temperatures"),
    ],
)
def test_bills_and_irregular_reports_get_it_too(results, site, code):
    assert results.finding(site, code).value == pytest.approx(abs(results.savings(site).savings - SAVED), rel=0.3)


def test_the_standards_figure_is_kept(results):
    given = CASES["no nights"][0]["2022":]
    expected = 20 + 1.5 * np.maximum(58 - given.groupby(given.index.date).mean(), 0)
    assert results.savings("no nights").counterfactual == pytest.approx(expected.sum())


def test_no_meter_is_blamed_for_its_station_and_a_true_fault_is_still_found(results):
    assert results.rows("to_review")[["site_id", "code"]].to_numpy().tolist() == [["spiked", "spike"]]
    assert set(results.rows("suspected_events").site_id) <= {"a cold front"}


@pytest.mark.parametrize("site", SOUND)
def test_sound_weather_gets_no_warning(results, site):
    assert not results.codes(site) & CODES


def test_other_methods_and_grid_events_get_it_too():
    names = ["no nights", "zeros in October"]
    portfolio = inputs({name: CASES[name][0] for name in names})
    # This home answers each hour's temperature.
    hours = pd.DataFrame({"start_time": TIMES, "value": (20 + 1.5 * np.maximum(58 - TRUE, 0)).to_numpy() / 24})
    for name in ("true", *names):
        portfolio.site(name, hours, time_zone=ZONE, station_id=name)
    portfolio.add("weather", station_id="true", observed_at=TIMES, temperature_f=TRUE.to_numpy())
    portfolio.site("called", hours, project=None, time_zone=ZONE, station_id=names[1], program="peak")
    portfolio.add(
        "grid_events", event_id="a", program="peak", start_time="2022-10-25 16:00", end_time="2022-10-25 19:00"
    )
    results = portfolio.run(method=["hourly", "imt", "flexible_daily"], event_baseline="weather-4")
    for method in ("hourly", "imt", "flexible_daily"):
        errors = {
            name: results.savings(name, method=method).savings - results.savings("true", method=method).savings
            for name in names
        }
        stake = results.finding(names[1], "false_temperatures", method=method).value
        assert stake == pytest.approx(errors[names[1]], rel=0.5), method
    # The hourly method masks the hours that are missing.
    assert set(results.rows("findings", code="lopsided_temperatures").method) == {"imt", "flexible_daily"}
    assert results.finding("called", "doubtful_event_weather").value == 10


def test_no_day_of_real_weather_is_doubted(reference):
    files = [*reference.glob("data/*/weather.*"), *reference.glob("formats/weather/*")]
    with caltrack_duck.connect() as database:
        frames = []
        for number, path in enumerate(files):
            database.load(replace=True, weather=path)
            frames.append(database.sql(f"select * replace ('{number} ' || station_id as station_id) from weather").df())
        portfolio = Portfolio()
        for frame in frames:
            portfolio.add("weather", frame)
            for station in frame.station_id.unique():
                portfolio.site(station, None, time_zone=ZONE, station_id=station)
    portfolio.site("home", pd.DataFrame({"start_time": USE.index, "value": USE.to_numpy()}))
    results = portfolio.run()
    assert results.rows("caltrack_internal.ct_weather_days").feed_key.nunique() >= len(files)
    assert results.rows("caltrack_internal.ct_doubtful_weather_days").empty

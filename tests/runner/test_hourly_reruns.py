"""An hourly rerun equals a run from nothing, whatever changed, and restates what moved."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.offices import CHICAGO, Offices, office_hours, readings
from tests.support.synthetic import Results, assert_same_tables, result_tables

HOURS = office_hours(CHICAGO, end="2022-04-01")
USAGE, WEATHER = HOURS.usage, HOURS.temperature_f
# The first run ends in the middle of a day.
EARLY = USAGE[:"2022-03-09 11:00"]
IN_BASELINE, IN_JANUARY, MONTH_END, MONTH_START = (
    pd.Timestamp(time, tz=CHICAGO)
    for time in ("2021-12-31 23:00", "2022-01-20 10:00", "2022-01-31 23:00", "2022-02-01")
)


def raised(series, time):
    return series + 3.0 * (series.index == time)


def lumped(usage, time):
    """A meter that is silent for 30 hours, and then reports all that it missed."""
    silent = (usage.index >= time - pd.Timedelta(hours=30)) & (usage.index < time)
    return usage.mask(silent, 0) + usage[silent].sum() * (usage.index == time)


def swapped(usage, time):
    """The day's total stays as it was."""
    place, values = usage.index.get_loc(time), usage.to_numpy().copy()
    values[[place, place - 6]] = values[[place - 6, place]]
    return pd.Series(values, usage.index)


# Each site's readings in the first run and in the second.
BASELINE_CHANGES = {
    "a newcomer, who shifts every key": (None, USAGE),
    "baseline corrected": (EARLY, raised(USAGE, IN_BASELINE)),
    "baseline's weather corrected": (EARLY, USAGE),
    "project moved": (EARLY, USAGE),
    "unit corrected": (EARLY, USAGE),
    "zone corrected": (EARLY, USAGE),
}
LATER_CHANGES = {
    "a month longer": (EARLY, USAGE),
    "copy added": (EARLY, pd.concat([USAGE, USAGE[[MONTH_START + pd.Timedelta(days=20)]] + 1])),
    "cut short": (USAGE, USAGE[:"2022-02-20"]),
    "event logged": (EARLY, USAGE),
    "gap filled": (EARLY.drop(IN_JANUARY), USAGE),
    "hours swapped": (USAGE, swapped(USAGE, IN_JANUARY)),
    "lump ends after a month's end": (EARLY, lumped(USAGE, MONTH_START + pd.Timedelta(hours=9))),
    "month's first hour corrected": (EARLY, raised(USAGE, MONTH_START)),
    "month's last hour corrected": (EARLY, raised(USAGE, MONTH_END)),
    "unchanged": (USAGE, USAGE),
    "weather corrected": (EARLY, USAGE),
}
SETTINGS = {"method": "hourly", "backtest": True}
SITES = BASELINE_CHANGES | LATER_CHANGES | {"left": (EARLY, None)}


def frames(is_second):
    portfolio = Offices()
    portfolio.station(CHICAGO, WEATHER)
    corrections = {"weather corrected": IN_JANUARY, "baseline's weather corrected": IN_BASELINE}
    for site, time in corrections.items():
        portfolio.station(site, raised(WEATHER, time) if is_second else WEATHER)
    for number, (site, versions) in enumerate(SITES.items()):
        if (usage := versions[is_second]) is not None:
            changed = site if is_second else None
            portfolio.office(
                site,
                readings(usage * (1 + number / 7)).assign(unit="Wh" if changed == "unit corrected" else "kWh"),
                station_id=site if site in corrections else CHICAGO,
                time_zone="America/Denver" if changed == "zone corrected" else CHICAGO,
                project="2022-01-10" if changed == "project moved" else "2022-01-01",
            )
    last_day = "2022-01-27" if is_second else "2022-01-25"
    portfolio.add("events", site_id="event logged", kind="non_routine", date="2022-01-25", end_date=last_day)
    return portfolio.frames()


def fresh_tables(**given):
    with caltrack_duck.connect() as fresh:
        fresh.load(**frames(True))
        fresh.run(**given)
        return result_tables(fresh.connection)


def rerun(first, second):
    database = caltrack_duck.connect()
    database.load(**frames(False))
    database.run(**first)
    stated = database.sql("from period_savings where savings is not null").df()
    database.load(**frames(True), replace=True)
    return Results(database, database.run(**second)), stated


@pytest.fixture(scope="module")
def second_run():
    return rerun(SETTINGS, SETTINGS)


@pytest.mark.slow
def test_the_tables_are_those_of_a_run_from_nothing(second_run):
    assert_same_tables(result_tables(second_run[0].database.connection), fresh_tables(**SETTINGS))


@pytest.mark.slow
def test_restatements_compare_the_hours_that_were_stated(second_run):
    results, before = second_run
    after = results.rows("period_savings").dropna(subset="savings")
    after = after[after.start_time < after.site_id.map(before.groupby("site_id").end_time.max())]
    old, new = (rows.groupby(["site_id", rows.local_date.dt.month]).savings.sum() for rows in (before, after))
    expected = pd.DataFrame({"previous_savings": old, "savings": new})
    expected = expected[~np.isclose(expected.previous_savings, expected.savings, rtol=1e-9)].sort_index()
    found = results.rows("restatements")
    found = found.set_index(["site_id", found.month.dt.month])[expected.columns].sort_index()
    pd.testing.assert_frame_equal(found, expected, check_names=False)
    assert "a month longer" not in found.index

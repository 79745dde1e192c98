"""An hourly rerun takes up the last run's rows, and must still equal a run from nothing."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import settings
from caltrack_duck.runner.graph import Graph, ordered_models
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
REFITTED = {
    "a newcomer, who shifts every key": (None, USAGE),
    "baseline corrected": (EARLY, raised(USAGE, IN_BASELINE)),
    "baseline's weather corrected": (EARLY, USAGE),
    "project moved": (EARLY, USAGE),
    "unit corrected": (EARLY, USAGE),
    "zone corrected": (EARLY, USAGE),
}
RESUMED = {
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
SITES = REFITTED | RESUMED | {"left": (EARLY, None)}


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
def resumed():
    return rerun({"method": "hourly"}, {"method": "hourly"})


@pytest.mark.slow
def test_the_tables_are_those_of_a_run_from_nothing(resumed):
    assert_same_tables(result_tables(resumed[0].database.connection), fresh_tables(method="hourly"))


@pytest.mark.slow
def test_only_changed_baselines_are_fitted_again(resumed):
    run = resumed[0].one("runs", run_id=2)
    # The hourly method needs a daily fit of each meter too.
    assert (run.new_fits, run.reused_fits) == (2 * len(REFITTED), 2 * len(RESUMED))


@pytest.mark.slow
def test_restatements_compare_the_hours_that_were_stated(resumed):
    results, before = resumed
    after = results.rows("period_savings").dropna(subset="savings")
    after = after[after.start_time < after.site_id.map(before.groupby("site_id").end_time.max())]
    old, new = (rows.groupby(["site_id", rows.local_date.dt.month]).savings.sum() for rows in (before, after))
    expected = pd.DataFrame({"previous_savings": old, "savings": new})
    expected = expected[~np.isclose(expected.previous_savings, expected.savings, rtol=1e-9)].sort_index()
    found = results.rows("restatements")
    found = found.set_index(["site_id", found.month.dt.month])[expected.columns].sort_index()
    pd.testing.assert_frame_equal(found, expected, check_names=False)
    assert "a month longer" not in found.index


@pytest.mark.slow
@pytest.mark.parametrize(
    "given",
    [{"hourly_model": "auto"}, {"backtest": True}, {"method": ["hourly", "flexible_hourly", "daily"]}],
    ids=lambda given: next(iter(given)),
)
def test_other_settings_resume_alike(given):
    given = {"method": "hourly"} | given
    assert_same_tables(result_tables(rerun(given, given)[0].database.connection), fresh_tables(**given))


@pytest.mark.slow
def test_a_changed_setting_makes_every_hourly_fit_again():
    given = {"method": "hourly", "hourly_model": "single"}
    results, _ = rerun({"method": "hourly"}, given)
    assert results.one("runs", run_id=2).new_fits == 2 * len(REFITTED) + len(RESUMED)
    assert_same_tables(result_tables(results.database.connection), fresh_tables(**given))


@pytest.mark.slow
def test_an_edit_in_sql_is_seen_and_a_daily_run_drops_what_was_kept():
    def kept():
        query = "select table_name from duckdb_tables() where schema_name = 'caltrack_meta' and table_name like 'ct_h%'"
        return database.sql(query).fetchall()

    def saved():
        return Results(database).savings("unchanged").savings

    with caltrack_duck.connect() as database:
        database.load(**frames(True))
        database.run(method="hourly")
        before = saved()
        database.connection.execute(
            "update usage set value = value - 2 where site_id = 'unchanged' and start_time = ?", [IN_JANUARY]
        )
        database.run(select="ct_hourly_fits")
        database.run(method="hourly")
        assert saved() == pytest.approx(before + 2)
        assert kept()
        database.run()
        assert not kept()


@pytest.mark.parametrize("name", ["ct_day_scan", "ct_hourly_fits"])
def test_fingerprints_cover_every_table_that_the_model_reads(name):
    def tables_under(model):
        parents = [graph.find(ref) for ref in model.refs]
        views = [parent for parent in parents if parent.materialized == "view" and parent.refs]
        return {parent.name for parent in parents if parent not in views}.union(*map(tables_under, views))

    resolved = settings.resolve({"method": "hourly"}) | {"can_resume": True}
    graph = Graph(resolved, ordered_models(resolved))
    model = graph.find(name)
    fingerprints = graph.find(model.meta["resumes"])
    of_readings = [graph.find("ct_reading_fingerprints"), graph.find("ct_raw_blocks")]
    covered = tables_under(fingerprints).union(*map(tables_under, of_readings))
    # These follow from the settings and the time zones, which are covered.
    derived = {"ct_hourly_settings", "ct_zone_days", "ct_zone_hours"}
    assert tables_under(model) - derived - {fingerprints.name} <= covered

"""The same rows mean the same in a file, a frame and a table of the user's own, which is what dbt reads."""

import io

import duckdb
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.readers.cells import patterns
from caltrack_duck.readers.cells.labels import FALSE_WORDS, TRUE_WORDS
from caltrack_duck.settings import defaults
from tests.support import billed_home as home
from tests.support.synthetic import Portfolio, Results

SUMMER_DAY, ZERO_DAY = pd.Timestamp("2022-07-05"), pd.Timestamp("2022-06-10")
NUMBERS = {
    "point": {"1,234.5": 1234.5, "1,234": 1234, "(12)": -12, "12.5-": -12.5, "1 200": 1200, "1'200": 1200, "n/a": None},
    "comma": {"1.234,5": 1234.5, "1,234": 1.234, "1.234": 1234, "0,5": 0.5, "\u22123,25": -3.25, "1\xa0200": 1200},
    "thousands": {"1,234": 1234, "12": 12},
}


def usage():
    """Every cell is text."""
    estimates = home.wrong(home.bills(), "2022-03-01", estimated="Estimated Read").fillna("Actual Read")
    billed = pd.concat([estimates, home.bills("2022-03-01", "2022-04-01").assign(estimated="Not estimated")])
    days = home.readings(freq="D")
    solar = days.assign(value=(days.value - 20).mask(days.start_time == ZERO_DAY, 0))
    # The clock ignores daylight saving, so this reading at 23:00 belongs to the next day.
    hours = pd.date_range("2022-03-01", "2022-11-10", freq="h", inclusive="left")
    standard = pd.DataFrame({"start_time": hours, "value": 1.0 + 500 * (hours == "2022-07-04 23:00")})
    rows = pd.concat(
        [
            billed.assign(site_id="billed", fuel="gas"),
            solar.assign(site_id="solar", fuel="electricity"),
            pd.concat([days[:424], standard]).assign(site_id="standard", fuel="gas"),
        ]
    )
    rows["value"] = rows.value.map("{:,.6f}".format)
    return pd.read_csv(io.StringIO(rows.to_csv(index=False)), dtype=object)


@pytest.fixture(scope="module", params=["file", "file in a zone", "frame", "own table"])
def results(request, tmp_path_factory):
    portfolio, rows = Portfolio(), usage()
    for site in rows.site_id.unique():
        portfolio.site(site, None, time_zone=home.ZONE)
    tables = {name: frames[0] for name, frames in portfolio.frames().items() if frames}
    tables |= {"sites": pd.concat([tables["sites"], pd.DataFrame({"site_id": ["Total"]})]), "usage": rows}
    database, folder = caltrack_duck.connect(), tmp_path_factory.mktemp("ways")
    for name, frame in tables.items():
        if request.param == "own table":
            database.connection.from_df(frame).create(name)
        elif request.param == "frame":
            database.load(**{name: frame})
        else:
            frame.to_csv(folder / name, index=False)
            zone = home.ZONE if request.param == "file in a zone" and name == "usage" else None
            database.load(**{name: folder / name}, time_zone=zone)
    return Results(database, database.run(expected_sites=3))


@pytest.mark.slow
def test_words_numbers_zeros_clocks_and_totals_mean_one_thing(results):
    assert results.savings("billed").savings == pytest.approx(home.SAVED)
    assert results.periods("solar").observed[ZERO_DAY] == 0
    assert results.periods("standard").observed[SUMMER_DAY] == pytest.approx(524)
    assert results.rows("findings", code="unexpected_count").empty
    assert results.codes("Total") == set()


def in_sql(expression, cells):
    with duckdb.connect() as connection:
        connection.execute("create table usage as select unnest(?) as value", [list(cells)])
        return [value for (value,) in connection.execute(f"select {expression} from usage").fetchall()]


def test_an_instant_in_nanoseconds_is_an_instant_in_a_table_too(tmp_path):
    moment, macros = pd.Timestamp("2024-05-13", tz="America/Chicago"), package_macros(defaults())
    pd.DataFrame({"start_time": pd.DatetimeIndex([moment]).as_unit("ns")}).to_parquet(tmp_path / "usage.parquet")
    with duckdb.connect() as connection:
        usage = connection.read_parquet(str(tmp_path / "usage.parquet"))
        columns = {"start_time": str(usage.types[0])}
        read = [macro(columns, "start_time") for macro in (macros.input_stamp, macros.input_is_wall_clock)]
        assert usage.project(", ".join(read)).fetchall() == [(moment.timestamp(), False)]


def test_a_flag_is_read_alike():
    words = dict.fromkeys([*TRUE_WORDS, "Estimated Read", "Utility estimate", "EST.", "-1", "Substituted"], True)
    words |= dict.fromkeys(
        [*FALSE_WORDS, "Actual Read", "Not estimated", "non-estimated", "Actual (was estimated)"], False
    )
    assert list(map(patterns.flag, words)) == list(words.values())
    assert in_sql(package_macros({}).input_flag({"value": "VARCHAR"}, "value"), words) == list(words.values())


@pytest.mark.parametrize("cells", NUMBERS.values(), ids=NUMBERS)
def test_a_number_is_read_alike(cells):
    days = pd.date_range("2024-01-01", periods=len(cells))
    with caltrack_duck.connect() as database:
        database.load(usage=pd.DataFrame({"site_id": "a", "fuel": "gas", "start_time": days, "value": list(cells)}))
        assert [value for (value,) in database.sql("select value from usage").fetchall()] == list(cells.values())
    assert in_sql(package_macros({}).input_number({"value": "VARCHAR"}, "value", "usage"), cells) == list(
        cells.values()
    )


def test_a_number_that_could_be_either_is_missing_in_a_table():
    number = package_macros({}).input_number({"value": "VARCHAR"}, "value", "usage")
    assert in_sql(number, ["1,234", "2,500", "3000"]) == [None, None, 3000]
    assert in_sql(number, ["1,5", "2.5", "1.234", "1,234"]) == [1.5, 2.5, None, None]

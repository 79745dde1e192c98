"""Layouts that few utilities use. Each expected value is worked by hand."""

from datetime import timedelta

import openpyxl
import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from caltrack_duck.readers.fast_csv import sample
from caltrack_duck.readers.layouts import general
from tests.readers.samples import stored
from tests.readers.test_meanings import days, lines

VALUES = {
    "a net with holes": (days("Date,Import kWh,Export kWh,Net kWh", "3,1,2", "5,1,", "4,0,4"), {}, [2, 4, 4]),
    "a meter for exports alone": (
        lines("Meter,Date,Direction,kWh", "m1,2024-05-13,Import,5", "m2,2024-05-13,Export,2"),
        {},
        [5, -2],
    ),
    "directions as letters": (lines("Date,Direction,kWh", "2024-05-13,D,5", "2024-05-13,R,2"), {}, [3]),
    "a multiplier that is named": (days("Date,kWh,CT", "2,40", "3,40"), {"columns": {"multiplier": "CT"}}, [80, 120]),
    "a dial's multiplier": (days("Date,Register Read (kWh)", 500, 503, 504, above=["Multiplier,40"]), {}, [120, 40]),
    "a total beside some of its parts": (days("Date,Peak kWh,Off Peak kWh,Total kWh", "1,2,9"), {}, [9]),
    "dates without marks": (lines("Date,kWh", "Mon 20240513,2"), {}, [2]),
}


@pytest.mark.parametrize("name", VALUES)
def test_the_values_are_the_net_use(shared_db, write, name):
    text, options, expected = VALUES[name]
    shared_db.load(usage=write(text), site="a", replace=True, **options)
    assert stored(shared_db, "value", "(from usage order by start_time, value desc)") == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (days("Date,Peak kWh,Off Peak kWh,kWh", "5,6,9"), "could be within"),
        (days("Date,Register Read (kWh)", 500, 3, 504, 2, 1), "often fall"),
    ],
    ids=range(2),
)
def test_what_could_be_two_things_is_refused(shared_db, write, text, cause):
    with pytest.raises(CaltrackError, match=cause):
        shared_db.load(usage=write(text), site="a", replace=True)


def test_a_site_with_only_exports_has_no_known_use(shared_db, write):
    text = lines("site_id,Date,Direction,kWh", "a,2024-05-13,Import,5", "b,2024-05-13,Export,2")
    assert "exports and no imports" in shared_db.load(usage=write(text), replace=True).warnings[0]
    assert stored(shared_db, "site_id, value") == [("a", 5), ("b", None)]


def test_an_estimate_of_a_dial_marks_the_use_that_it_ends(shared_db, write):
    """A run joins an estimated period to the next one (2.2.3.1), which cancels the error."""
    text = days("Date,Register Read (kWh),Estimated", "500,N", "503,Y", "504,N", "508,N")
    shared_db.load(usage=write(text), site="a", replace=True)
    assert stored(shared_db, "value, estimated") == [(3, True), (1, False), (4, False)]


@pytest.mark.parametrize(("zone", "july"), [("America/New_York", "04:00Z"), ("Etc/GMT+5", "05:00Z")])
def test_est_is_the_wall_clock_only_if_the_times_skip_an_hour_in_spring(shared_db, write, zone, july):
    times = pd.date_range("2024-03-09", "2024-07-01", freq="h", tz=zone).strftime("%Y-%m-%d %H:%M")
    shared_db.load(usage=write(lines("Time (EST),kWh", *(f"{time},1" for time in times))), site="a", replace=True)
    assert stored(shared_db, "max(start_time)") == [f"2024-07-01 {july}"]


def test_a_fuel_that_is_delivered_was_used_since_the_last_delivery(shared_db, write):
    text = lines("Delivery Date,Oil (therms)", "2024-01-13,100", "2024-03-15,150")
    shared_db.load(usage=write(text), site="a", replace=True)
    assert stored(shared_db, "start_time, end_time, value")[-1] == (None, "2024-03-15 00:00", 150)


def test_weather_whose_times_mark_ends_is_moved_to_the_starts(shared_db, write):
    text = lines("observed_at,temperature_f", "2024-05-13 01:00,50", "2024-05-13 02:00,60")
    shared_db.load(weather=write(text), station="s", stamps="end", replace=True)
    assert stored(shared_db, "observed_at, temperature_f", "weather") == [
        ("2024-05-13 00:00", 50),
        ("2024-05-13 01:00", 60),
    ]


def test_a_workbook_may_hold_the_time_of_day_as_a_duration(shared_db, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Date", "Time", "kWh"), *(("2024-05-13", timedelta(minutes=minutes), 1) for minutes in (30, 60))]:
        book.active.append(row)
    book.save(tmp_path / "usage.xlsx")
    shared_db.load(usage=tmp_path / "usage.xlsx", site="a", replace=True)
    assert stored(shared_db, "start_time") == ["2024-05-13 00:30", "2024-05-13 01:00"]


@pytest.mark.parametrize("clock", ["%H:%M", "%I:%M %p"])
@pytest.mark.parametrize("date", ["%Y-%m-%d", "%d/%m/%Y"])
@pytest.mark.parametrize("table", ["usage", "weather"])
def test_a_large_file_may_have_its_dates_and_times_apart(shared_db, write, monkeypatch, table, date, clock):
    times = pd.date_range("2024-05-13", periods=300, freq="h")
    header, time = ("site_id,Date,Time,kWh", "start_time")
    if table == "weather":
        header, time = ("station_id,Date,Time,temperature_f", "observed_at")
    path = write(lines(header, *(f"a,{each:{date}},{each:{clock}},{40 + each.hour}" for each in times)))
    monkeypatch.setattr(sample, "UNTIDY_BYTES", 0)
    monkeypatch.delattr(general, "read")
    shared_db.load(**{table: path}, replace=True)
    assert stored(shared_db, time, table) == list(times.strftime("%Y-%m-%d %H:%M"))


def test_a_frame_of_words_and_floats_gives_flags_and_ids(shared_db):
    rows = {"site_id": [7.0, None], "fuel": "gas", "start_time": pd.Timestamp("2024-05-13"), "value": 1.0}
    shared_db.load(usage=pd.DataFrame(rows | {"estimated": ["Yes", "no"]})[:1], replace=True)
    assert stored(shared_db, "site_id, estimated") == [("7", True)]

"""What a file shows is used, or named in a refusal or a warning, with an option that works."""

import pandas as pd
import pytest

from caltrack_duck import Building, CaltrackError
from caltrack_duck.readers.fast_csv import sample
from caltrack_duck.readers.layouts import general
from tests.readers.samples import channel, feed, stored
from tests.readers.test_days_in_rows import nem12
from tests.readers.test_meanings import at, days, lines

TOTALS = "(select lower(fuel), unit, round(sum(value), 6) as total from usage group by all order by all)"
BOTH = [("electricity", "kWh", 6), ("gas", "m3", 2)]
TWO_FUELS = lines("Date,Fuel,Usage", "2024-05-13,Electricity,6", "2024-05-13,Gas,2")


def load(db, path, table="usage", **options):
    key = "site" if table in ("usage", "covariates") else "station"
    return db.load(**{table: path, key: "a"}, replace=True, **options)


def spaced(header, minutes, value):
    return lines(header, *(f"{pd.Timestamp('2024-05-13') + pd.Timedelta(minutes=each)},{value}" for each in minutes))


GROUPS = {
    "above": days("Date,Peak,Off-peak,Usage,Out", "5,2,2,1", above=[",Electricity (kWh),,Gas (m3),Export (kWh)"]),
    "with a corner": days("Date,Peak,Off-peak,Usage", "4,2,2", above=["When,Electricity (kWh),,Gas (m3)"]),
    "merged down": days(",Peak,Off-peak,", "4,2,2", above=["Date,Electricity (kWh),,Gas (m3)"]),
    "of one heading": days("Date,Usage,Usage", "6,2", above=["Report", ",Electricity (kWh),Gas (m3)"]),
    "of units": days("Date,Electricity,Gas", "6,2", above=[",kWh,m3"]),
}


@pytest.mark.parametrize("name", GROUPS)
def test_a_row_of_groups_is_part_of_the_headings(shared_db, write, name):
    assert load(shared_db, write(GROUPS[name]), treat={"Out": "export"}).warnings == []
    assert stored(shared_db, table=TOTALS) == BOTH


def test_groups_that_are_not_understood_get_a_warning(shared_db, write):
    (warning,) = load(shared_db, write(days("Date,kWh,Cost", "1,2", above=[",House,Garage"]))).warnings
    assert "not used: House, Garage" in warning


QUARTERS = spaced("Timestamp,kWh", range(15, 1441, 15), 1)
# Each has its text, what the refusal offers, those options, and the first start and the total.
SETTLED = {
    "unknown headings under groups": (
        days("Datum,Register een,Register twee", "5,2", "2,1", "1,2", above=[",Electricity [kWh],Export [kWh]"]),
        "--treat .Electricity .kWh.: Register een=import",
        {"treat": {"Electricity [kWh]: Register een": "import", "Register twee": "export"}},
        ("2024-05-13 00:00", 3),
    ),
    "a summary above the table": (
        lines("Period,Total kWh", "all,none", "Wann,Menge", "2024-05-13,3"),
        "--header-row",
        {"header_row": 3, "columns": {"date": "Wann", "value": "Menge"}, "fuel": "gas"},
        ("2024-05-13 00:00", 3),
    ),
    "dates under a strange heading": (
        lines("Data,Hora,kWh", "2024/05/13,00:15,3"),
        "--column date=",
        {"columns": {"date": "Data"}},
        ("2024-05-13 00:15", 3),
    ),
    "a strange spelling": (
        lines("Timestamp,kWh", "13MAY2024:07:30:00,3"),
        "--time-format",
        {"time_format": "%d%b%Y:%H:%M:%S"},
        ("2024-05-13 07:30", 3),
    ),
    "a strange spelling in two columns": (
        lines("Date,Time,kWh", "2024_134,23.5,1", "2024_134,24.00,2"),
        "--time-format",
        {"time_format": "%Y_%j %H.%M", "stamps": "start"},
        ("2024-05-13 23:05", 3),
    ),
    "a short year first": (
        lines("Date,kWh", *(f"24/05/{day:02},1" for day in range(1, 29))),
        "--time-format %y/%m/%d",
        {"time_format": "%y/%m/%d"},
        ("2024-05-01 00:00", 28),
    ),
    "numbered columns": (
        days("Date,dial1,usage1,dial2,usage2", "700,3,900,4"),
        "--treat",
        {"treat": {"usage1": "import", "usage2": "import"}, "fuel": "gas"},
        ("2024-05-13 00:00", 7),
    ),
    "a numbered twin": (
        days("Date,Gas,Gas2", "3,4"),
        "--treat .Gas2=",
        {"treat": {"Gas2": "import"}},
        ("2024-05-13 00:00", 7),
    ),
    "ends of whole days": (QUARTERS, "--stamps end", {"stamps": "end"}, ("2024-05-13 00:00", 96)),
    "starts that look so": (QUARTERS, "or start", {"stamps": "start"}, ("2024-05-13 00:15", 96)),
    "a fuel under any heading": (days("Date,kWh,Product", "3,Gas"), "--fuel", {"fuel": "gas"}, ("2024-05-13 00:00", 3)),
    "two units": (
        days("Date,kWh,Shown as", "3,Wh"),
        "--treat .Shown as=skip",
        {"treat": {"Shown as": "skip"}},
        ("2024-05-13 00:00", 3),
    ),
    "another script": (
        days("Date,kWh,Note", "3,東京、").encode("cp932"),
        "--encoding",
        {"encoding": "cp932"},
        ("2024-05-13 00:00", 3),
    ),
}


@pytest.mark.parametrize("name", SETTLED)
def test_a_refusal_offers_the_option_that_works(shared_db, write, name):
    text, offered, options, expected = SETTLED[name]
    with pytest.raises(CaltrackError, match=offered):
        load(shared_db, write(text))
    load(shared_db, write(text), **options)
    assert stored(shared_db, "min(start_time), sum(value)") == [expected]


def test_ends_are_suspected_in_a_zone_too_and_not_under_a_heading_that_says_start(shared_db, write):
    with pytest.raises(CaltrackError, match="--stamps"):
        load(shared_db, write(QUARTERS), time_zone="Asia/Tokyo")
    assert load(shared_db, write(QUARTERS.replace("Timestamp", "Start"))).warnings == []


@pytest.mark.parametrize(
    ("text", "options", "expected", "warning"),
    [
        (TWO_FUELS, {"unit": "m3", "therm_factor": 0.4}, BOTH, "in m3, but electricity in kWh"),
        (days("Date,Electricity,Gas", "6,2"), {"unit": "m3"}, BOTH, "in m3, but electricity in kWh"),
        (TWO_FUELS, {"unit": "kWh"}, [BOTH[0], ("gas", "kWh", 2)], "each is taken to be in kWh"),
        (days("Date,Electricity,Gas", "6,2"), {}, [("electricity", None, 6), ("gas", None, 2)], "no units"),
        (days("Date,Usage,Shown as", "6,Wh"), {}, [("electricity", "Wh", 6)], None),
        (days("Date,Electricity,Shown as", "6,W"), {}, [("electricity", None, 6)], "--column unit="),
        (days("Date,Usage (kWh x 10)", 0.6), {"columns": {"value": "Usage (kWh x 10)"}, "scale": 10}, BOTH[:1], None),
        (days("start_time,fuel,unit,value", "gas,m3,2000"), {"scale": 0.001}, BOTH[1:], None),
        (feed(channel(1, [(0, 3600, 2)], uom=134, commodity=8)), {}, [("propane", "liters", 2)], None),
        (feed(channel(1, [(0, 3600, 2)], uom=130, commodity=8)), {}, [("propane", "ukgallon", 2)], None),
        (
            feed(channel(1, [(0, 3600, 9)], uom=156), channel(2, [(0, 3600, 2)], uom=157), points=[("1", 1)]),
            {},
            [("gas", "liters", 2)],
            None,
        ),
    ],
    ids=range(11),
)
def test_each_fuel_gets_its_own_unit(shared_db, write, text, options, expected, warning):
    warnings = load(shared_db, write(text), **options).warnings
    table = TOTALS.replace("from usage", "from (from usage union all by name select null as unit where false)")
    assert stored(shared_db, table=table) == expected
    assert [warning in each for each in warnings] == ([True] if warning else [])


def test_electricity_has_no_volume(shared_db, write):
    with pytest.raises(CaltrackError, match="not measured in m3"):
        load(shared_db, write(days("Date,Electricity", 3)), unit="m3")


@pytest.mark.parametrize(("energy", "volume"), [("kWh", "m3"), ("therm", "ccf")])
@pytest.mark.parametrize("lone_volume", ["", 1])
def test_gas_given_twice_leaves_no_volume_for_an_empty_hour(shared_db, write, energy, volume, lone_volume):
    full = 11 if energy == "kWh" else 1
    rows = [(0, "", energy), (0, lone_volume, volume), (1, full, energy), (1, 1, volume)]
    text = lines("Start,Fuel,Usage,Unit", *(f"2024-05-13 0{hour}:00,Gas,{value},{unit}" for hour, value, unit in rows))
    load(shared_db, write(text))
    assert stored(shared_db, "value, unit") == [(None, energy), (full, energy)]


@pytest.mark.parametrize(
    ("heading", "marks", "treat"),
    [("Meetstatus", "Geschat Gemeten", {}), ("Art", "Geschätzt Gemessen", {}), ("Typ", "B M", {"B": "estimated"})],
)
def test_estimates_stay_marked_under_any_heading(shared_db, write, heading, marks, treat):
    load(shared_db, write(days(f"Date,kWh,{heading}", *(f"1,{mark}" for mark in marks.split()))), treat=treat)
    assert stored(shared_db, "estimated") == [True, False]


def test_a_status_that_is_not_understood_gets_a_warning(shared_db, write):
    (warning,) = load(shared_db, write(days("Date,kWh,Status", "1,Beräknad", "1,Uppmätt"))).warnings
    assert "Beräknad, Uppmätt. For an estimate, give --treat WORD=estimated" in warning


@pytest.mark.parametrize("text", ["Start;kWh\n13.05.2024 07.30;1\n", "Date;Time;kWh\n2024-05-13;07.30;1\n"])
def test_hours_and_minutes_may_be_parted_by_a_dot(shared_db, write, text):
    load(shared_db, write(text))
    assert stored(shared_db, "start_time") == at("07:30")


@pytest.mark.parametrize("heading", ["Start", "End time"])
def test_every_other_reading_missing_is_not_a_longer_interval(shared_db, write, heading):
    holed = [*range(0, 3000, 30), *range(3000, 6000, 60), *range(6000, 6300, 30)]
    assert load(shared_db, write(spaced(f"{heading},kW", holed, 2)), time_zone="UTC").warnings == []
    assert stored(shared_db, "distinct value") == [1]
    (warning,) = load(shared_db, write(spaced(f"{heading},kW", holed[:-10], 2)), time_zone="UTC").warnings
    assert "spacing changes" in warning
    assert sorted(stored(shared_db, "distinct value")) == [1, 2]


@pytest.mark.parametrize(
    ("second", "total"),
    [
        ([30, f"300,20240304,{'0,' * 24}{'2,' * 24}V,,,,", "400,1,24,N,,"], 72),
        ([15, f"300,20240304,{'0,' * 48}{'1,' * 48}A,,,20240306000000,"], 72),
        ([30, f"300,20240304,{'3,' * 48}A,,,20240306000000,"], 144),
    ],
    ids=["marked null", "finer, with zeros", "sent again"],
)
def test_nem12_on_the_day_of_a_meter_change(shared_db, write, second, total):
    old = ["200,4000000003,E1,E1,E1,,OLD,kWh,30,", f"300,20240304,{'1,' * 24}{'0,' * 24}V,,,,", "400,25,48,N,,"]
    load(shared_db, write(nem12(*old, f"200,4000000003,E1,E1,E1,,NEW,kWh,{second[0]},", *second[1:])))
    assert stored(shared_db, "count(value), sum(value)") == [(48, total)]


NAMED_F = {"columns": {"temperature_f": "Air"}}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (days("Date,Air (°C)", 4.5), {"columns": {"temperature_f": "Air (°C)"}}),
        (days("Date,Temp (°C)", 4.5), {"unit": "F"}),
        (days("Date,Air", "4.5 °C"), NAMED_F),
        (days("Date,Air,Shown as", "4.5,°C"), NAMED_F),
        (lines("Date,Air", ",°C", "2024-05-13,4.5"), NAMED_F),
    ],
    ids=range(5),
)
def test_the_files_own_scale_stands_with_a_warning(shared_db, write, text, options):
    (warning,) = load(shared_db, write(text), "weather", **options).warnings
    assert "in °C, which stands in place of °F" in warning
    assert stored(shared_db, "temperature_c", "weather") == [4.5]


@pytest.mark.parametrize("tenths", [[183, 201], [*range(-20, 60, 4), *range(62, 90, 4)]], ids=["summer", "winter"])
def test_tenths_of_a_degree_take_a_scale(shared_db, write, tenths):
    """The headings are KNMI's."""
    rows = (f"260,202401{day:02},   12,  {value}" for day, value in enumerate(tenths, 1))
    path = write(lines("# STN,YYYYMMDD,   HH,    T", *rows))
    columns = {"date": "YYYYMMDD", "hour": "HH", "temperature_c": "T"}
    with pytest.raises(CaltrackError, match=r"--scale 0\.1 \(or scale = 0\.1 "):
        load(shared_db, path, "weather", columns=columns)
    load(shared_db, path, "weather", columns=columns, scale=0.1)
    assert stored(shared_db, "temperature_c", "weather") == [value / 10 for value in tenths]


def test_ids_that_differ_only_in_their_spaces_get_a_warning(db, write):
    db.load(sites=write("site_id,time_zone\nElm St,UTC\n", "sites"))
    for ids in (["Elm\xa0St"], ["Oak St", "Oak\xa0St"]):
        rows = pd.DataFrame({"site_id": ids, "fuel": "gas", "start_time": pd.Timestamp("2024-05-13"), "value": 1})
        (warning,) = db.load(usage=rows).warnings
        assert "differ only in their spaces" in warning


def test_a_variable_that_is_spelt_in_two_ways_gets_a_warning(shared_db, write):
    (warning,) = load(shared_db, write(days("date,name,value", "guests,1", "Guests,2")), "covariates").warnings
    assert "different variables: Guests, guests" in warning


@pytest.mark.slow
def test_the_general_options_reach_the_command_a_folder_and_one_building(cli, db, write, tmp_path):
    usage = write(lines("Date,kWh", "all,none", "Date,Gas", "13|05|24,30"), "in/usage.csv")
    weather = write(lines("Date,Temp (C)", "13|05|24,185"), "in/weather.csv")
    flags = ["--header-row", 3, "--time-format", "%d|%m|%y", "--scale", 0.1]
    assert (
        "2024-05-13 local time; gas 3 " in cli("load", "usage", usage, "--site", "a", "--db", tmp_path / "a", *flags)[1]
    )
    write("site_id,time_zone,station_id\na,UTC,w\n", "in/sites.csv")
    shared = 'time_format = "%d|%m|%y"\nscale = 0.1\n'
    write(f"[usage]\nheader_row = 3\n{shared}[weather]\n{shared}", "in/caltrack.toml")
    options = {"header_row": 3, "time_format": "%d|%m|%y", "scale": 0.1, "temperature_scale": 0.1}
    for inputs in (tmp_path / "in", Building(usage, weather, None, "UTC", **options)):
        db.load(inputs)
        assert stored(db, "value, temperature_c", "usage join weather on start_time = observed_at") == [(3, 18.5)]


@pytest.mark.parametrize(
    "option", [{"header_row": 0}, {"header_row": 9}, {"scale": 0}, {"time_format": "DD/MM"}, {"time_format": "%Y %Y"}]
)
def test_a_general_option_that_makes_no_sense_is_refused(shared_db, write, option):
    with pytest.raises(CaltrackError, match=r"must be|no rows on line 9"):
        load(shared_db, write(days("Date,kWh", 3)), **option)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("odd", "stays_fast"),
    [
        (
            ["a;5/20/2024 1:00;error", "a;soon;1", "a;2024-05-20 02:00;1.000,5", "Total;all;9", "a;5/20/2024 3:00;1;1"],
            True,
        ),
        (["site;Timestamp;kWh", "The end"], True),
        (["a;5/20/2024 1:00;5 Wh"], False),
        (["Export", "a;5/13/2024 0:00;0,25"], False),
    ],
    ids=range(4),
)
def test_a_large_untidy_file_is_read_as_a_small_one_is(db, write, monkeypatch, odd, stays_fast):
    stamps = pd.date_range("2024-05-13", periods=600, freq="15min").strftime("%m/%d/%Y %H:%M")
    path = write(lines("Report", "site;Timestamp;kWh", *(f"a;{stamp};0,5" for stamp in stamps), *odd))

    def outcome():
        db.load(usage=path, replace=True)
        has_rejects = ("rejected_rows",) in db.sql("show tables").fetchall()
        rows = stored(db, "start_time, value, unit", "usage order by all")
        return rows, has_rejects and stored(db, "line, cause, text", "rejected_rows")

    small = outcome()
    monkeypatch.setattr(sample, "UNTIDY_BYTES", 0)
    monkeypatch.setattr(sample, "_PLACES", 0)
    monkeypatch.setattr(sample, "_HEAD_CHARACTERS", 2000)
    if stays_fast:
        monkeypatch.delattr(general, "read")
    assert outcome() == small


def test_a_large_file_keeps_its_row_of_units(shared_db, write, monkeypatch):
    monkeypatch.setattr(sample, "UNTIDY_BYTES", 0)
    load(shared_db, write(spaced("Start,Electricity\n,Wh", range(0, 9000, 15), 2)))
    assert stored(shared_db, "distinct unit") == ["Wh"]


def test_an_export_is_of_the_fuel_that_the_import_names(shared_db, write):
    assert load(shared_db, write(days("Date,Electricity (K Wh),Export", "8,2"))).warnings == []
    assert stored(shared_db, table=TOTALS) == BOTH[:1]

import csv
import io
import random
from datetime import UTC, datetime, timedelta

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from caltrack_duck.readers.context import Context, Known
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.files import delimited
from caltrack_duck.readers.files.decoding import text_file
from caltrack_duck.readers.files.unpacking import unpack
from caltrack_duck.readers.layouts import published
from caltrack_duck.readers.options import ReadOptions
from tests.support import weather_files as files

NOON = datetime(2020, 7, 1, 12, 53)
HOUR = timedelta(hours=1)
ISD_LIST = """\
"USAF","WBAN","STATION NAME","CTRY","STATE","ICAO","LAT","LON","ELEV(M)","BEGIN","END"
"722880","23152","BURBANK, CA","US","CA","KBUR","+34.201","-118.358","+0236.2","19430601","20250827"
"10,010",99999.0,JAN MAYEN,NO,,ENJA,70.933,-8.667,-999.9,19310101,20250824
"999999","00102","NOWHERE","","","","+00.000","+000.000","-0999.0","20140101","20140412"
"008403","99999","XM10","","","","","","","20140101","20140412"
#N/A,99999,BROKEN,,,,1,1,1,,
"""


def parse(path, known=None, **options):
    for plain in unpack(path):
        for table in ("weather", "stations", "normals"):
            context = Context(TABLES[table], ReadOptions(**options), plain.name, known or Known())
            file = text_file(plain.path, context)
            try:
                rows = published.read_text(file, context)
                if rows is not None or (rows := published.read_table(delimited.grids(file), context)) is not None:
                    return rows, context
            except CaltrackError as error:
                if "Load it as" not in str(error):
                    raise
    raise CaltrackError("No layout fits.")


@pytest.fixture
def read(tmp_path):
    def read(text, name="download", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return parse(tmp_path / name, **options)

    return read


def temperatures(rows):
    return {time.to_pydatetime(): value for time, value in zip(rows.observed_at, rows.temperature_f, strict=True)}


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def test_isd_keeps_sound_temperatures_and_rejects_suspect_ones(read):
    codes = "0123456791ACIMPRU"
    text = "".join(files.isd_record(NOON + hour * HOUR, -50, code) for hour, code in enumerate(codes))
    rows, context = read(text + files.isd_record(NOON, 9999, "9", kind="SOD") + files.isd_record(NOON, 100)[:90])
    assert set(rows.station_id) == {"722880-23152"}
    assert temperatures(rows) == {
        NOON.replace(tzinfo=UTC) + hour * HOUR: 23 for hour, code in enumerate(codes) if code not in "2367"
    }
    assert [line for line, (cause, _) in context.rejected.items() if "suspect" in cause] == [3, 4, 7, 8]
    assert "not a whole ISD record" in context.rejected[19][0]
    assert "no temperature: 1 " in context.notes[0]


def test_a_station_with_no_temperature_is_stored_with_a_warning(read):
    rows, context = read(files.isd_record(NOON, 9999, "9") + files.isd_record(NOON + HOUR, 9999, "9"))
    assert (len(rows), rows.temperature_f.count()) == (2, 0)
    assert "No record has a usable temperature" in context.warnings[0]


def test_isd_as_csv(read):
    values = ["+0200,1", "+0300,3", "+9999,9", "-0400,5", "200"]
    lines = [f'"1001099999","2020-01-01T0{hour}:00:00","FM-12","{value}"' for hour, value in enumerate(values)]
    rows, context = read("\n".join(['"STATION","DATE","REPORT_TYPE","TMP"', *lines]))
    assert temperatures(rows) == {utc(2020, 1, 1, 0): 68, utc(2020, 1, 1, 3): -40}
    assert (set(rows.station_id), sorted(context.rejected)) == ({"01001099999"}, [3, 6])


@pytest.mark.parametrize(
    ("name", "station"), [("725300-94846-2020", "725300-94846"), ("725300-2020.txt", "725300"), ("weather", None)]
)
def test_isd_lite_takes_its_station_from_the_file_name(read, name, station):
    rows, _ = read(files.isd_lite_record(NOON, -100) + files.isd_lite_record(NOON + HOUR, -9999), name)
    assert temperatures(rows) == {utc(2020, 7, 1, 12): 14}
    assert list(rows.get("station_id", [None])) == [station]


@pytest.mark.parametrize(
    ("station", "value"), [("72219013874", "68"), ("USW00013874", "20.0"), ("USW00013874", "68"), ("72219013874", "20")]
)
def test_lcd_takes_its_clock_and_scale_from_the_reports_it_quotes(read, station, value):
    text = files.lcd(station, [("2020-07-31T22:52:00", value, files.metar("010352", "20"))])
    rows, context = read(text, time_zone="America/Los_Angeles")
    # Standard time, although it is July; and UTC is already in August.
    assert temperatures(rows) == {utc(2020, 8, 1, 3, 52): 68}
    assert "UTC-5, so America/Los_Angeles was not used" in context.warnings[0]


def test_lcd_east_of_greenwich_and_with_several_stations(read):
    guam = files.lcd("91212041415", [("2020-01-01T02:54:00", "77", files.metar("311654", "25"))])
    rows, context = read(guam + files.lcd("USW00014939", [("2020-01-01T00:54:00", "-5", files.metar("010654", "M05"))]))
    assert temperatures(rows) == {utc(2019, 12, 31, 16, 54): 77, utc(2020, 1, 1, 6, 54): 23}
    assert not context.rejected


@pytest.mark.parametrize(
    ("station", "value", "options", "expected", "is_doubted"),
    [
        ("72219013874", "50", {}, 50, False),
        ("USW00013874", "10.5", {}, 50.9, False),
        ("USW00013874", "10", {}, 50, True),
        ("USW00013874", "85", {}, 85, False),
        ("USW00013874", "10", {"unit": "F"}, 10, False),
    ],
)
def test_lcd_without_reports_has_the_scale_of_its_version(read, station, value, options, expected, is_doubted):
    text = files.lcd(station, [("2020-07-01T12:00:00", value, "")])
    rows, context = read(text, time_zone="America/Chicago", **options)
    assert temperatures(rows) == {utc(2020, 7, 1, 18): expected}
    assert bool(context.warnings) == is_doubted


def test_lcd_without_reports_needs_a_zone(read):
    text = files.lcd("72219013874", [("2020-07-01T12:00:00", "50", "")])
    with pytest.raises(CaltrackError, match="--time-zone"):
        read(text, known=Known({"a": "America/Chicago", "b": "America/Denver"}))
    rows, context = read(text, known=Known({"a": "America/Phoenix", "b": "America/Denver"}))
    assert list(rows.observed_at) == [utc(2020, 7, 1, 19)]
    assert "that of the sites" in context.warnings[0]


def test_lcd_marks(read):
    values = ["45s", "*", "", "warm", "45"]
    text = files.lcd("72219013874", [(f"2020-01-01T0{hour}:00:00", value, "") for hour, value in enumerate(values)])
    rows, context = read(text, time_zone="UTC")
    assert temperatures(rows) == {utc(2020, 1, 1, 4): 45}
    assert "suspect" in context.rejected[2][0]
    assert sorted(context.rejected) == [2, 5]


def test_lcd_saved_by_a_spreadsheet(read):
    text = files.lcd("7.2219E+10", [("1/13/2020 0:52", "41", files.metar("130552", "05"))])
    with pytest.raises(CaltrackError, match=r"rounded the station's id to 7\.2219E\+10\. Give --station"):
        read(text)
    rows, _ = read("Atlanta\r\n\r\n" + text.replace(",", "\t"), encoding="utf-16", station="ATL")
    assert temperatures(rows) == {utc(2020, 1, 13, 5, 52): 41}


def test_ghcnh_quality_codes_depend_on_the_source(read):
    kept = [("1", 223), ("5", 343), ("", 413), ("9-Missing", 343), ("C", 343), ("A", 335), ("4", 223), ("5.0", 343)]
    rejected = [("5", 223), ("5.0", 220.0), ("2", 223), ("7", 343), ("C", 223), ("o", 343), ("S", 413), ("5;K", 343)]
    records = [(NOON + hour * HOUR, 10.0, *pair) for hour, pair in enumerate(kept + rejected)]
    rows, context = read(files.ghcnh("USW00023152", [*records, (NOON, "", "", "")]))
    assert temperatures(rows) == {NOON.replace(tzinfo=UTC) + hour * HOUR: 50 for hour in range(len(kept))}
    assert len(context.rejected) == len(rejected)


def test_older_ghcnh_has_no_date_column(read):
    rows, context = read(
        "Station_ID|Year|Month|Day|Hour|Minute|temperature|temperature_Quality_Code|remarks\n"
        "UKI0000EGLL|2020|02|29|23|50|-1.5|1|\nUKI0000EGLL|2020|02|30|00|20|-1.5|1|\nUKI0000EGLL|2020|03|01|00|50|-1"
    )
    assert (list(rows.station_id), temperatures(rows)) == (["UKI0000EGLL"], {utc(2020, 2, 29, 23, 50): 29.3})
    assert sorted(context.rejected) == [3, 4]


@pytest.mark.parametrize(
    ("of_sites", "others", "stored"),
    [
        ([], [], "USW00023152"),
        ([], ["722880-23152", "723152-99999"], "722880-23152"),
        (["72288023152"], ["USW00023152"], "72288023152"),
        ([], ["722880-23152", "USW00023152"], "USW00023152"),
        ([], ["722880-23152", "999999-23152"], "722880-23152"),
        ([], ["722880-23152", "722885-23152"], "USW00023152"),
    ],
)
def test_ghcnh_continues_the_station_that_the_database_has(read, of_sites, others, stored):
    known = Known(station_ids=frozenset(of_sites + others), site_station_ids=frozenset(of_sites))
    rows, context = read(files.ghcnh("USW00023152", [(NOON, 10, 1, 223)]), known=known)
    assert list(rows.station_id) == [stored]
    assert bool(context.warnings) == ("722885-23152" in others)


def test_station_lists(read):
    rows, context = read(ISD_LIST)
    assert list(context.rejected) == [6]
    assert list(rows.station_id) == ["722880-23152", "010010-99999", "999999-00102", "008403-99999"]
    assert rows[["latitude", "longitude"]].dropna().to_numpy().tolist() == [[34.201, -118.358], [70.933, -8.667]]
    assert list(rows.elevation_m.dropna()) == [236.2]
    rows, _ = read(files.ghcnh_station_list(("UKI0000EGLL", 51.48, -0.45, "03772", "EGLL")))
    assert rows[["station_id", "longitude", "country", "wmo_id", "icao"]].to_numpy().tolist() == [
        ["UKI0000EGLL", -0.45, "UK", "03772", "EGLL"]
    ]


@pytest.mark.parametrize("write", [files.tmy3, files.epw, lambda hours: files.epw(hours, comments=1)])
def test_typical_years_are_stored_by_the_start_of_each_hour(read, write):
    hours = files.typical_hours()
    rows, context = read(write(hours))
    assert rows[["month", "day", "hour"]].to_numpy().tolist() == [[at.month, at.day, at.hour] for at, _ in hours]
    assert list(rows.temperature_f) == pytest.approx(list(rows.hour * 1.8 + 32))
    assert (set(rows.station_id), context.warnings) == ({"722880"}, [])


@pytest.mark.parametrize(("write", "missing"), [(files.tmy3, -9900), (files.epw, 99.9)])
def test_a_typical_year_with_holes_is_reported(read, write, missing):
    first, *rest = files.typical_hours()[:300]
    rows, context = read(write([(first[0], missing), *rest]), known=Known(station_ids=frozenset(["722880-23152"])))
    assert (len(rows), set(rows.station_id), len(context.rejected)) == (299, {"722880-23152"}, 1)
    assert "299 of a year's 8,760 hours" in context.warnings[0]


@pytest.mark.parametrize("suffix", [".psv", ".csv", ".parquet", ".xlsx", ".jsonl"])
def test_loading_keeps_clock_scale_and_codes_in_any_container(tmp_path, suffix):
    text = files.ghcnh("USW00023152", [(NOON, 20.5, 5, 343), (NOON + HOUR, 40, 3, 343), (NOON + 2 * HOUR, "", "", "")])
    table, path = pd.read_csv(io.StringIO(text), sep="|"), tmp_path / f"download{suffix}"
    {
        ".psv": lambda: path.write_text(text),
        ".csv": lambda: table.to_csv(path, index=False),
        ".parquet": lambda: table.to_parquet(path),
        ".xlsx": lambda: table.to_excel(path, index=False),
        ".jsonl": lambda: table.to_json(path, orient="records", lines=True),
    }[suffix]()
    sites = pd.DataFrame({"site_id": ["a"], "time_zone": "America/Los_Angeles", "station_id": "722880-23152"})
    with caltrack_duck.connect() as database:
        database.load(sites=sites, weather=path, unit="C", time_zone="America/Los_Angeles")
        stored = database.sql("select station_id, observed_at, temperature_f from weather").fetchall()
        assert stored == [("722880-23152", NOON.replace(tzinfo=UTC), 68.9)]
        assert database.sql("select line from rejected_rows").fetchall() == [
            (2 if suffix in (".parquet", ".jsonl") else 3,)
        ]


def test_weather_takes_its_id_from_a_station_list_loaded_with_it(tmp_path):
    (tmp_path / "list").write_text(ISD_LIST)
    (tmp_path / "lcd").write_text(
        files.lcd("72288023152", [("2020-07-01T04:53:00", "68", files.metar("011253", "20"))])
    )
    with caltrack_duck.connect() as database:
        database.load(weather=tmp_path / "lcd", stations=tmp_path / "list")
        assert database.sql("select icao from weather join stations using (station_id)").fetchall() == [("KBUR",)]


def samples():
    times = [NOON.replace(day=20) + hour * HOUR for hour in range(4)]
    reports = [(time.isoformat(), "68", files.metar(f"{time + 5 * HOUR:%d%H%M}", "20")) for time in times]
    return [
        "".join(files.isd_record(time, 200) for time in times),
        "".join(files.isd_lite_record(time, 200) for time in times),
        files.lcd("72219013874", reports),
        files.ghcnh("USW00023152", [(time, "20.0", 5, 343) for time in times]),
        *(write([(time.replace(minute=0), 20.0) for time in times]) for write in (files.tmy3, files.epw)),
        ISD_LIST,
    ]


@pytest.mark.parametrize("text", samples()[:-1], ids=range(6))
def test_a_file_cut_anywhere_in_its_last_line_gives_no_wrong_temperature(read, text):
    for end in range(text.rindex("\n", 0, -1), len(text), 4):
        try:
            rows, _ = read(text[:end])
        except CaltrackError as error:
            assert "cut short" in str(error)
        else:
            assert set(rows.temperature_f) == {68}


def damaged(text, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(text))
        insert = chance.choice(["", *',|;"\n\t -.9s٣é', "1e999", "0000", "9" * 30, text[start : start + 40]])
        text = text[:start] + insert + text[start + chance.choice([0, 1, 1, 5, 30]) :] or " "
    return text


def test_damaged_files_are_read_or_refused(read):
    chance, read_count = random.Random(4), 0
    for text in samples() * 15:
        try:
            read_count += len(read(damaged(text, chance))[0]) > 0
        except CaltrackError:
            continue
    assert read_count > 50


@pytest.mark.slow
def test_real_files_give_their_known_figures(reference):
    with (reference / "formats" / "facts.csv").open() as table:
        facts = [fact for fact in csv.DictReader(table) if fact["kind"] != "usage"]
    assert facts
    for fact in facts:
        table = {"typical_year": "normals"}.get(fact["kind"], fact["kind"])
        with caltrack_duck.connect() as database:
            database.load(**{table: reference / "formats" / fact["file"]})
            rows = database.sql(f"from {table}").df()
        assert rows.get("temperature_f", rows.station_id).count() == int(fact["rows"]), fact["file"]
        if fact["total"]:
            assert rows.temperature_f.mean() == pytest.approx(float(fact["total"]), abs=5e-5), fact["file"]
        if fact["first_utc"]:
            span = [f"{time:%Y-%m-%dT%H:%M:%SZ}" for time in (rows.observed_at.min(), rows.observed_at.max())]
            assert span == [fact["first_utc"], fact["last_utc"]], fact["file"]

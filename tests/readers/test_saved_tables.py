"""Each input table, saved in each ordinary way, is stored as the clean file is, or refused with the cause."""

import gzip
import io
import json
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from caltrack_duck import CaltrackError
from tests.readers.samples import stored, workbook, zipped
from tests.support.synthetic import Portfolio, daily

pytestmark = pytest.mark.slow

DAYS = pd.to_datetime(["2024-01-02", "2024-01-13", "2024-02-29"])
TIMES = pd.to_datetime(["2024-01-02 00:00", "2024-01-13 12:30", "2024-02-29 23:00"])
IDS = ["007", "Café, Nord", "NA"]
TABLES = {
    "sites": {"site_id": IDS, "time_zone": "Europe/Paris", "latitude": [48.857, -1.5, 2], "sector": ["a", "é", None]},
    "projects": {"site_id": IDS, "start_date": DAYS, "end_date": DAYS.where([True, True, False])},
    "usage": {
        **{"site_id": IDS, "fuel": "gas", "start_time": TIMES, "value": [1234567.25, -0.5, None]},
        **{"unit": "kWh", "estimated": [True, False, False]},
    },
    "weather": {"station_id": IDS, "observed_at": TIMES, "temperature_c": [-3.125, 0, 21.5]},
    "stations": {"station_id": IDS, "latitude": [48.857, -1.5, 2], "longitude": [-122.125, 3.5, 4]},
    "events": {"site_id": IDS, "date": DAYS, "kind": "non_routine"},
    "normals": {"station_id": IDS, "month": [1, 2, 12], "day": 28, "hour": [0, 1, 23], "temperature_f": [1.5, 2, 3]},
    "covariates": {"site_id": IDS, "date": DAYS, "name": "guests", "value": [1200.5, 0, 7]},
}
SYNONYMS = {
    **{"site_id": "Building ID", "station_id": "Station", "time_zone": "TZ", "latitude": "Lat", "longitude": "Lon"},
    **{"start_date": "Project Start", "start_time": "Timestamp", "observed_at": "Date/Time", "fuel": "Fuel Type"},
    **{"temperature_c": "Outdoor Temp (°C)", "temperature_f": "Dry Bulb °F", "unit": "UOM", "kind": "Event Type"},
}


def csv(frame, **options):
    return frame.to_csv(index=False, **options)


def grouped(frame, thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    numbers = frame.select_dtypes("float").map(lambda number: f"{number:,}".translate(marks), na_action="ignore")
    return frame.assign(**numbers)


def split_times(frame):
    name = next((name for name in ("start_time", "observed_at") if name in frame), None)
    return frame.assign(Date=frame[name].dt.date, Time=frame[name].dt.time).drop(columns=name) if name else frame


def parquet(frame):
    frame.to_parquet(content := io.BytesIO())
    return content.getvalue()


def xlsx(frame):
    rows = frame.astype(object).where(frame.notna(), None).to_numpy()
    return workbook(Sheet1=[["Exported", datetime(2024, 3, 1)], [], frame.columns, *rows])


def json_lines(frame):
    return frame.to_json(orient="records", lines=True, date_format="iso")


WAYS = {
    "tsv": lambda frame: csv(frame, sep="\t"),
    "parquet": parquet,
    "json lines": json_lines,
    "json": lambda frame: json.dumps([json.loads(line) for line in json_lines(frame).splitlines()], indent=1),
    "xlsx": xlsx,
    "gzip": lambda frame: gzip.compress(csv(frame).encode()),
    "zip from a mac": lambda frame: zipped({"a/t.csv": csv(frame), "__MACOSX/a/._t.csv": b"\0\5"}),
    "zipped xlsx": lambda frame: zipped({"t.xlsx": xlsx(frame)}),
    "bom and crlf": lambda frame: csv(frame, lineterminator="\r\n").encode("utf-8-sig"),
    "utf-16": lambda frame: csv(frame, sep="\t").encode("utf-16"),
    "utf-16 big-endian, unmarked": lambda frame: csv(frame).encode("utf-16-be"),
    "cp1252": lambda frame: csv(frame).encode("cp1252"),
    "bare cr": lambda frame: csv(frame, lineterminator="\r"),
    "mixed line ends": lambda frame: csv(frame).replace("\n", "\r\n", 2),
    "semicolons": lambda frame: "sep=;\n" + csv(grouped(frame, ".", ","), sep=";", date_format="%d.%m.%Y %H:%M"),
    "thousands": lambda frame: csv(grouped(frame, ",", ".")),
    "titles and blanks": lambda frame: "Export\nOn: 3/1/24,by,us\n\n" + csv(frame).replace("\n", "\n,,\n\n"),
    "capitals, reversed": lambda frame: csv(frame.rename(columns=lambda name: f" {name.upper()} ").iloc[:, ::-1]),
    "synonyms": lambda frame: csv(frame.rename(columns=SYNONYMS)),
    "date and time apart": lambda frame: csv(split_times(frame)),
    "month first": lambda frame: csv(frame, date_format="%m/%d/%y %I:%M %p"),
    "month names": lambda frame: csv(frame, date_format="%a, %d-%b-%Y %H:%M:%S"),
}


@pytest.mark.parametrize("table", TABLES)
def test_every_way_of_saving_stores_the_same_rows(shared_db, write, table):
    frame = pd.DataFrame(TABLES[table])
    times = {name: frame[name].dt.strftime("%Y-%m-%d %H:%M") for name in frame.select_dtypes("datetime")}
    expected = frame.assign(**times).astype(object)
    expected = list(expected.where(expected.notna(), None).itertuples(index=False, name=None))
    # The smaller tables take turns.
    ways = list(WAYS.items())[:: 1 if table in ("sites", "projects", "usage", "weather") else 2]
    for way, save in [("clean", csv), *ways]:
        (file,) = shared_db.load(**{table: write(save(frame))}, replace=True).files
        assert stored(shared_db, ", ".join(frame), table) == expected, way
        assert file.rejected_rows == 0, way


def test_a_folder_saved_by_a_european_excel_gives_the_true_savings(db, write, tmp_path):
    portfolio = Portfolio()
    portfolio.site("Café 007", daily(base=2000))
    frames = {name: frame for name, (frame,) in portfolio.frames().items()}
    write(xlsx(frames["sites"]), "in/Sites.XLSX")
    write("Site;Start\nCafé 007;01.01.2022\n".encode("cp1252"), "in/projects.csv")
    usage = frames["usage"].round({"value": 6}).rename(columns={"value": "Zählerwert"})
    write(zipped({"a.csv": WAYS["semicolons"](usage).encode("utf-16")}), "in/usage.zip")
    write(WAYS["synonyms"](frames["weather"]), "in/weather.txt")
    write('[usage]\ncolumns.value = "Zählerwert"\n', "in/caltrack.toml")
    (result,) = db.run(tmp_path / "in").portfolios
    assert result["savings"] == pytest.approx(0.1 * daily(saved=0, base=2000).value[365:].sum())


def usage(*rows, header="Date,Usage (kWh)"):
    return "\n".join([header, *rows, ""])


@pytest.mark.parametrize(
    ("text", "named", "option", "expected"),
    [
        (
            usage("01/02/2024,1", "01/03/2024,2"),
            "--date-order",
            {"date_order": "day-first"},
            [("2024-02-01 00:00", 1), ("2024-03-01 00:00", 2)],
        ),
        (usage("2024-01-01;1.234", header="Date;kWh"), "--decimal", {"decimal": "comma"}, [("2024-01-01 00:00", 1234)]),
        (usage('2024-01-01,"1,234"'), "--decimal", {"decimal": "point"}, [("2024-01-01 00:00", 1234)]),
        (
            usage("2024-01-01,1,2", header="Date,Usage (kWh),Total kWh"),
            "--column value=",
            {"columns": {"value": "total kwh"}},
            [("2024-01-01 00:00", 2)],
        ),
        (
            workbook(A=[["Date", "kWh"], ["2024-01-01", 1]], B=[["Date", "kWh"], ["2024-01-01", 2]]),
            "--sheet",
            {"sheet": "B"},
            [("2024-01-01 00:00", 2)],
        ),
    ],
    ids=range(5),
)
def test_what_is_ambiguous_names_the_option_that_settles_it(db, write, text, named, option, expected):
    with pytest.raises(CaltrackError, match=named):
        db.load(usage=write(text), site="a")
    db.load(usage=write(text), site="a", **option)
    assert stored(db, "start_time, value") == expected


def test_day_numbers_count_from_the_workbooks_own_first_day(db, write):
    for epoch, number in ((CALENDAR_WINDOWS_1900, 45292.5), (CALENDAR_MAC_1904, 43830.5)):
        book = openpyxl.Workbook()
        book.epoch = epoch
        book.active.append(["Date", "kWh"])
        book.active.append([number, 1])
        book.save(content := io.BytesIO())
        db.load(usage=write(content.getvalue()), site="a", replace=True)
        assert stored(db, "start_time") == ["2024-01-01 12:00"]


def test_other_columns_of_sites_lose_their_decimal_commas_and_nothing_else(db, write):
    text = "site_id;time_zone;claimed;area;code;day\na;UTC;1.100,5;1.200;01.10;13.01.2024\nb;UTC;;2.500;2.5;\n"
    (warning,) = db.load(sites=write(text)).warnings
    assert "Column area is kept as it was written" in warning
    assert stored(db, "claimed, area, code, day", "sites")[0] == ("1100.5", "1.200", "01.10", "13.01.2024")


def test_a_temperature_with_no_scale_is_not_guessed(db, write):
    path = write("Date,Temperature\n2024-01-01,20\n")
    with pytest.raises(CaltrackError, match="--unit F"):
        db.load(weather=path, station="a")
    assert db.load(weather=path, station="a", unit="°C").files[0].mean_temperature_f == 68


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (usage("13/01/2024,1", "01/13/2024,2"), "mix day-first and month-first"),
        (usage(*(f"24-01-{day:02},1" for day in range(1, 29))), "two-digit year"),
        (usage('2024-01-01,"1,5"', "2024-01-02,1.5"), "mix decimal marks"),
        (usage("2024-01-01,1,2", header="Date,kWh,kWh"), "two columns called kWh"),
        (usage("2024-01-01,1", header="Date,Max Demand (kW)"), r"no column value\. Its columns are: Date, Max"),
        (usage("2024-01-01,1,Wh", header="Date,kWh,Unit"), "different units"),
        (usage("soon,1"), "'soon, 1' on line 2"),
        (usage("2024-01-01,noon,1", header="Date,Time,kWh"), "on line 2"),
        (usage("2024-01-01,low"), "'low' on line 2"),
        ("colour,size\nred,1\n", "columns are: colour, size. The usage table needs: site_id, fuel, start_time, value"),
        ("<!DOCTYPE html><html>Sign in</html>", "web page"),
        (b"%PDF-1.7", "a PDF"),
        (b"", "empty"),
    ],
    ids=range(13),
)
def test_what_makes_no_sense_is_refused(shared_db, write, text, cause):
    with pytest.raises(CaltrackError, match=f"download: .*{cause}"):
        shared_db.load(usage=write(text), site="a")


def test_times_that_mark_ends_become_starts_across_the_autumn_change(db, write, tmp_path):
    ends = ["00:00", "01:00", "01:00", "02:00", "03:00"]
    path = write(usage(*(f"2024-11-03 {end},1" for end in ends)))
    db.load(usage=path, site="a", stamps="end", time_zone="America/New_York")
    assert stored(db, "start_time") == [f"2024-11-03 {hour:02}:00Z" for hour in range(3, 8)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a,gas,2024-01-02 00:00:00-05:00,1", ("a", "2024-01-02 05:00:00Z", 1)),
        ("a,gas,2024-01-02 00:00:00,1\r", ("a", "2024-01-02 00:00", 1)),
        ("a,gas,2024-01-02 00:00:00,NA", ("a", "2024-01-02 00:00", None)),
        ('a,gas,2024-01-02 00:00:00,"1,000.5"', ("a", "2024-01-02 00:00", 1000.5)),
        ("a,gas,13-01-24 00:00:00,1", ("a", "2024-01-13 00:00", 1)),
        ("e\u0301\xa0,gas,2024-01-02 00:00:00,1", ("é", "2024-01-02 00:00", 1)),
    ],
)
def test_a_surprise_far_down_a_clean_file_is_read_rightly(shared_db, write, line, expected):
    rows = ["a,gas,2024-01-01 00:00:00,1"] * 1000
    shared_db.load(usage=write(usage(*rows, line, header="site_id,fuel,start_time,value")), replace=True)
    assert stored(shared_db, "site_id, start_time, value")[1000:] == [expected]

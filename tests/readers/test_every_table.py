"""Every input table takes the same road. The cases are made from the declarations, so a new table needs none."""

import csv
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from caltrack_duck import CaltrackError
from caltrack_duck.readers import contract
from caltrack_duck.readers.contract import InputTable, Kind, Repeat
from tests.conftest import ROOT

ZONE = ZoneInfo("America/Chicago")
# A table that nothing but its declaration knows of.
FUTURE = InputTable(
    "leases",
    {"lease_id": Kind.TEXT, "fuel": Kind.TEXT, "rent": Kind.NUMBER, "signed_at": Kind.TIME, "is_open": Kind.FLAG},
    ["lease_id", "fuel", "rent"],
    row_key="lease_id fuel",
    words="fuel",
    is_switch=True,
)
TEXTS = {"fuel": "gas", "kind": "non_routine", "decision": "exclude", "code": "dead_meter", "unit": "therm"}
TEXTS |= {"time_zone": ZONE.key, "note": "- asked, twice"}
RESPELT = {"gas": "Natural Gas", "non_routine": "Non-Routine", "dead_meter": "Dead meter", "exclude": "EXCLUDE"}
SMALL = {"latitude": 41.5, "longitude": -87.5, "month": 6, "day": 15, "hour": 7, "therm_factor": 1.5}
SMALL |= {"temperature_f": 50.5, "irradiance_w_m2": 400.5}
TIME_FORMS = {
    "iso": lambda time: f"{time:%Y-%m-%d %H:%M}",
    "us": lambda time: f"{time.month}/{time.day}/{time:%Y %I:%M %p}",
    "words": lambda time: f"{time:%d %b %Y %H:%M}",
    "offset": lambda time: time.replace(tzinfo=ZONE).isoformat(timespec="minutes"),
    "utc": lambda time: f"{time.replace(tzinfo=ZONE).astimezone(ZoneInfo('UTC')):%Y-%m-%dT%H:%M:%SZ}",
}


@pytest.fixture(params=[*contract.TABLES.values(), FUTURE], ids=lambda table: table.name)
def table(request, db, monkeypatch):
    monkeypatch.setitem(contract.TABLES, request.param.name, request.param)
    if request.param.name != "sites":
        db.connection.execute(f"create table sites as select 'a' as site_id, '{ZONE.key}' as time_zone")
    return request.param


def row(table, name, version=0):
    """The versions of a row differ in all that is not its key, and is not a word or a time."""
    cells, times = {}, table.of_kind(Kind.TIME)
    for column, kind in table.columns.items():
        change = 0 if column in table.row_key.split() else version
        if column == table.key:
            cells[column] = name
        elif kind is Kind.TIME:
            start = datetime(2023, 6, 15, 0 if column.endswith("date") else 16)
            cells[column] = start + timedelta(days=3 * times.index(column))
        elif kind is Kind.NUMBER and column != "temperature_c":
            cells[column] = SMALL.get(column, 1234.5) + change
        elif kind is Kind.FLAG:
            cells[column] = False
        elif kind is Kind.TEXT:
            cells[column] = TEXTS.get(column, "00") + "1" * change * (column not in TEXTS or column == "note")
    cells.pop("revised_at", None)
    return cells | ({"Lot": f"lot {version}"} if table.keeps_other_columns else {})


@pytest.fixture
def load(db, table, tmp_path):
    def spelt(column, cell, form):
        if isinstance(cell, datetime):
            return TIME_FORMS[form](cell)
        if isinstance(cell, bool):
            return "false" if form == "iso" else "No"
        if isinstance(cell, float) and form != "iso":
            return f"{cell:,}"
        return RESPELT.get(cell, cell) if form != "iso" and column in table.words.split() else cell

    def load_rows(rows, forms, name="rows.csv", **options):
        with (tmp_path / name).open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(column if forms == ["iso"] else column.replace("_", " ").title() for column in rows[0])
            for cells, form in zip(rows, forms * len(rows), strict=False):
                writer.writerow(spelt(column, cell, form) for column, cell in cells.items())
        return db.load(**{table.name: tmp_path / name}, **options)

    return load_rows


def held(db, table):
    """The stored rows, with each time on Chicago's clock and each word in one spelling."""
    relation, rows = db.sql(f"select cast(columns(*) as varchar) from {table.name}"), []
    plain = {spelt: word for word, spelt in RESPELT.items()}
    for cells in relation.fetchall():
        rows.append({})
        for column, cell in zip(relation.columns, cells, strict=True):
            kind = table.columns.get(column)
            if kind is Kind.TIME and cell:
                time = datetime.fromisoformat(cell)
                cell = time.astimezone(ZONE).replace(tzinfo=None) if time.tzinfo else time
            elif kind in (Kind.NUMBER, Kind.FLAG) and cell:
                cell = float(cell) if kind is Kind.NUMBER else cell == "true"
            if cell is not None and column != "caltrack_load":
                rows[-1][column] = plain.get(cell, cell)
    return sorted(rows, key=lambda cells: cells[table.key])


def test_spellings_mean_the_same_in_one_load_and_across_loads(db, table, load):
    """The correction is in every other spelling at once, and turns the stored column of times to text."""
    load(first := [row(table, name) for name in sorted([*TIME_FORMS, "stays"])], ["iso"], "first.csv")
    load(last := [row(table, "z")], ["offset"], "second.csv")
    assert held(db, table) == first + last
    said = load(
        [row(table, form, 1) for form in TIME_FORMS], [*TIME_FORMS], corrects=table.repeat is not Repeat.REPLACES
    )
    assert "supersedes 5 stored rows" in str(said)
    assert held(db, table) == [row(table, each[table.key], int(each[table.key] in TIME_FORMS)) for each in first] + last
    db.unload("rows.csv")
    assert held(db, table) == first + last


@pytest.mark.slow
def test_a_second_version_does_what_is_declared_and_a_row_deleted_by_hand_stays_deleted(db, table, load):
    load([row(table, "a"), row(table, "b")], ["offset"], "first.csv")
    warnings = load(second := [row(table, "a", 1), row(table, "b", 1)], ["iso"]).warnings
    assert len(held(db, table)) == (2 if table.repeat is Repeat.REPLACES else 4)
    assert any("--corrects" in warning for warning in warnings) == (table.repeat is Repeat.CLASHES)
    if table.repeat is not Repeat.REPLACES:
        load(second, ["iso"], corrects=True)
    db.connection.execute(f"delete from {table.name} where {table.key} = 'a'")
    assert "1 superseded row returned" in str(db.unload("rows.csv"))
    assert held(db, table) == [row(table, "b")]


@pytest.mark.slow
def test_an_export_in_any_format_loads_again(db, table, load, tmp_path):
    load(rows := [row(table, "007"), row(table, "=a")], ["iso", "offset"])
    for suffix in ("xlsx", "csv", "parquet", "json"):
        db.export(table.name, tmp_path / f"out.{suffix}")
        said = db.load(**{table.name: tmp_path / f"out.{suffix}"}, replace=True)
        assert (held(db, table), said.warnings) == (rows, []), suffix


def test_a_column_that_is_not_declared_is_kept_or_named(db, table, load):
    said = load([row(table, "a") | {"Tier": "second"}], ["iso"])
    if table.keeps_other_columns:
        assert held(db, table)[0]["Tier"] == "second"
    else:
        assert "Tier" in (str(said) if table.is_download else said.warnings[0])


@pytest.mark.slow
def test_a_row_of_totals_or_an_impossible_date_is_named(db, table, load):
    if table.is_download:
        pytest.skip("Downloads have rules of their own.")
    summed = [column for column in row(table, "a") if table.columns.get(column, Kind.NUMBER) is Kind.NUMBER]
    total = dict.fromkeys(row(table, "a"), "") | {table.key: "Total"} | dict.fromkeys(summed[-1:], "2")
    (warning,) = load([row(table, "a"), total], ["iso"], "total.csv").warnings
    assert (held(db, table), "Total" in warning) == ([row(table, "a")], True)
    for column in table.of_kind(Kind.TIME):
        try:
            said = load([row(table, "b") | {column: "2024-02-30"}], ["iso"]).warnings[0]
        except CaltrackError as error:
            said = str(error)
        assert column in said


def test_the_manual_lists_every_column():
    page = (ROOT / "docs" / "inputs.md").read_text(encoding="utf-8")
    for table in contract.TABLES.values():
        (line,) = (line for line in page.splitlines() if line.startswith(f"| `{table.name}` "))
        assert [name for name in table.columns if f"`{name}`" not in line] == []

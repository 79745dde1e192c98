"""No file is dropped, passed over or read with other options without a word."""

import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from tests.readers.samples import stored, zipped

HEADER = "site_id,fuel,start_time,value\n"


def day(number, value, site="a"):
    return f"{site},electricity,2024-01-{number:02},{value}\n"


@pytest.fixture
def folder(write):
    write("site_id,time_zone\na,UTC\n", "inputs/sites.csv")
    write("site_id,start_date\na,2024-01-01\n", "inputs/projects.csv")
    write("station_id,observed_at,temperature_f\ns,2024-01-01,50\n", "inputs/weather.csv")
    return write(HEADER + day(1, 1) + day(2, 2), "inputs/usage.csv").parent


def values(db):
    return stored(db, "value", "usage order by start_time, value")


def test_a_folder_keeps_what_load_added_and_its_corrections_still_win(db, folder, write):
    db.load(folder)
    db.load(usage=write(HEADER + day(2, 20), "fix.csv"), corrects=True)
    db.load(usage=write(HEADER + day(9, 9), "more.csv"), events=write("site_id,date,kind\na,2024-01-02,ev_charger\n"))
    write(HEADER + day(1, 1) + day(2, 2) + day(3, 3), "inputs/usage.csv")
    summary = db.load(folder)
    assert (values(db), len(stored(db, table="events")), summary.warnings) == ([1, 20, 3, 9], 1, [])
    assert all(name in str(summary) for name in ("fix.csv", "more.csv", "events: kept"))
    db.unload(folder.parent / "fix.csv")
    assert values(db) == [1, 2, 3, 9]


def test_a_table_that_no_folder_gave_makes_way_for_one_and_is_named(db, folder, write):
    db.load(usage=[folder / "usage.csv", write(HEADER + day(9, 9), "more.csv")])
    (warning,) = db.load(folder).warnings
    assert (values(db), "more.csv" in warning, "usage.csv" in warning) == ([1, 2], True, False)


def test_files_beside_the_tables_are_named(db, folder, write):
    for name in ("usage_dec.csv", "old/2023.xlsx", "README.md", "_notes.csv", "models/mine.sql", "out.duckdb.wal"):
        write("x", f"inputs/{name}")
    (warning,) = db.load(folder).warnings
    assert ": old/, usage_dec.csv. " in warning


def test_one_file_is_read_anew_and_replace_says_what_went(db, write):
    first, second = (
        write(HEADER + day(1, 1) + "a,electricity,someday,1\n", "first"),
        write(HEADER + day(2, 2), "second"),
    )
    db.load(usage=[first, second])
    assert "--reread" in str(db.load(usage=first))
    write(HEADER + day(1, 5), "first")
    db.load(usage=first, reread=True)
    assert (values(db), stored(db, table="rejected_rows")) == ([5, 2], [])
    assert f"--replace removed 1 row from {second}" in str(db.load(usage=first, replace=True))


def test_a_load_is_found_by_its_archive_its_content_or_its_number(db, write):
    archive = write(zipped({"1.csv": HEADER + day(1, 1), "2.csv": HEADER + day(2, 2)}), "both.zip")
    db.load(usage=archive)
    for number in (3, 4, 5):
        db.load(usage=(download := write(HEADER + day(number, number))))
    assert "These stay" in db.unload(download).warnings[0]
    db.unload(archive, write(HEADER + day(3, 3), "renamed"))
    assert (values(db), [load[0] for load in db.loads().select("load_id").fetchall()]) == ([4], [4])
    db.unload("4")
    assert stored(db, table="(show tables) where name = 'usage'") == []


def test_files_in_place_are_kept_and_taken_back_but_not_superseded(db, tmp_path):
    paths = [tmp_path / f"{number}.parquet" for number in (1, 2)]
    for number, path in enumerate(paths, 1):
        row = {"site_id": "a", "fuel": "gas", "start_time": pd.Timestamp(2024, 1, number), "value": float(number)}
        pd.DataFrame([row]).to_parquet(path)
        db.load(usage=path, in_place=True)
    with pytest.raises(CaltrackError, match="revised_at"):
        db.load(usage=paths[1], in_place=True, corrects=True)
    db.unload(paths[0])
    assert values(db) == [2]


def test_a_folders_options_hold_for_files_like_its_own(db, folder, write):
    write('[usage]\nunit = "Wh"\n', "inputs/caltrack.toml")
    db.load(folder)
    assert 'unit = "Wh"' in str(db.load(usage=write(HEADER + day(3, 3))))
    db.load(usage=write(HEADER + day(4, 4)), unit="kWh")
    db.load(usage=write("Date,Usage (MWh)\n2024-01-05,5\n"))
    assert stored(db, "unit") == ["Wh", "Wh", "Wh", "kWh", "MWh"]
    with pytest.raises(CaltrackError, match="Give --unit Wh"):
        db.load(usage=write("Date,Usage\n2024-01-06,6\n"), fuel="electricity")


def test_options_given_last_month_are_missed(db, write):
    db.load(usage=write(HEADER + day(1, 1)), unit="Wh")
    with pytest.raises(CaltrackError, match=r"site a's stored electricity is in Wh\. Give --unit Wh"):
        db.load(usage=write(HEADER + day(2, 2)))
    (warning,) = db.load(usage=write(HEADER + day(2, 2, "b"))).warnings
    assert 'unit = "Wh"' in warning


def test_a_row_of_totals_is_no_site(db, write):
    (warning,) = db.load(sites=write("site_id,claimed\na,1\nTotal,1\n"), time_zone="UTC").warnings
    assert (stored(db, "site_id", "sites"), "The row Total, 1 was left out" in warning) == (["a"], True)
    db.load(sites=write("site_id,time_zone\nTotal,Europe/Paris\nGrand Total,\n"))
    assert stored(db, "site_id", "sites") == ["a", "Total"]


def test_the_span_of_bills_runs_to_the_last_end(db, write):
    (file,) = db.load(usage=write("site_id,fuel,start_time,end_time,value\na,gas,2024-01-01,2024-02-01,1\n")).files
    assert (file.first, file.last) == (pd.Timestamp("2024-01-01"), pd.Timestamp("2024-02-01"))

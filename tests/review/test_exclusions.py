"""A reviewer's exclusion holds until it is undone, however the decisions arrive."""

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from tests.review.homes import HOME, changed, readings
from tests.support.synthetic import Portfolio, Results

pytestmark = pytest.mark.slow

SPIKE = readings(changed(HOME, "2022-06-15", "2022-06-15", 99999))
HEADER = "site_id,decision,fuel,code,first_date,last_date,decided_on\n"
YEAR, JANUARY, JUNE = "2022-01-01,2022-12-31", "2022-01-01,2022-01-31", "2022-06-15,2022-06-15"
# Each site's decisions in the folder, then in a first load, then in a second; and whether its meter counts.
CASES = {
    "narrower dates": ("", f"exclude,,,{YEAR},", f"accept,,,{JANUARY},", False),
    "narrower code": ("", "exclude,,,,,", "accept,,dead_meter,,,", False),
    "another fuel": ("", "exclude,,,,,", "accept,electricity,,,,", False),
    "its own fuel": ("", "exclude,,,,,", "accept,Natural Gas,,,,", True),
    "wider": ("", f"exclude,gas,spike,{JUNE},", "accept,,,,,", True),
    "its only row": ("", "exclude,,,,,", f"accept,gas,spike,{JUNE},", True),
    "no row, narrower": ("", "exclude,,,2022-01-01,2022-03-31,", f"accept,,,{JANUARY},", False),
    "no row, wider": ("", f"exclude,,,{JANUARY},", "accept,,,2022-01-01,2022-03-31,", True),
    "no end": ("", "exclude,,,2022-01-01,9999-12-31,", f"accept,,,{JANUARY},", False),
    "undated last": ("", "accept,,,,,2023-01-05", "exclude,,,,,", False),
    "undated first": ("", "exclude,,,,,", "accept,,,,,2023-01-05", True),
    "dated earlier": ("", "exclude,,,,,2023-01-20", "accept,,,,,2023-01-05", False),
    "the same day": ("", "accept,,,,,2023-01-05 14:00", "exclude,,,,,2023-01-05", False),
    "two clocks": ("", "accept,,,,,2023-01-05T20:00Z", "exclude,,,,,2023-01-05 15:00", False),
    "as typed": ("", "Accepted,,,,,", "Excluded.,GAS,Spike,6/15/2022,6/15/2022,1/25/2023", False),
    "after the folder": ("accept,,,,,", "exclude,,,,,", "", False),
}


def decisions(path, rows):
    path.write_text(HEADER + "".join(f'"{site}",{row}\n' for site, row in rows.items() if row))
    return path


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, other, portfolio = tmp_path_factory.mktemp("inputs"), tmp_path_factory.mktemp("later"), Portfolio()
    for site in (*CASES, "again", "corrected", "exported"):
        portfolio.site(site, SPIKE, fuel="gas", time_zone="America/Chicago")
    for name, (frame,) in portfolio.frames().items():
        frame.to_parquet(folder / f"{name}.parquet")
    database = caltrack_duck.connect(threads=1)
    database.load(reviews=decisions(other / "before.csv", {"corrected": f"exclude,,,{YEAR},"}))
    decisions(folder / "reviews.csv", {site: case[0] for site, case in CASES.items()})
    database.load(folder)
    for number in (1, 2):
        database.load(reviews=decisions(other / f"{number}.csv", {site: case[number] for site, case in CASES.items()}))
    for word in ("exclude", "accept", "exclude"):
        database.load(reviews=decisions(other / f"{word}.csv", {"again": f"{word},,,,,"}))
    database.load(reviews=decisions(other / "fix.csv", {"corrected": f"accept,,,{JANUARY},"}), corrects=True)
    with (folder / "reviews.csv").open("a") as file:
        file.write("nobody,exclude,,,,,\n")
    return Results(database, database.run(folder))


def test_the_latest_decision_that_covers_a_row_holds(results):
    counts = results.rows("site_savings").set_index("site_id").status.eq("ok").to_dict()
    expected = {site: case[3] for site, case in CASES.items()} | {"again": False, "corrected": False}
    assert {site: counts[site] for site in expected} == expected


def test_what_may_not_be_meant_is_named(results):
    assert results.rows("findings", code="exclusion_lifted").site_id.tolist() == ["its only row"]
    assert set(results.rows("findings", code="unusable_review").site_id) == {"another fuel", "nobody"}
    assert any("still count as later" in warning for warning in results.summary.warnings)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json", "parquet"])
def test_our_own_export_loads_with_its_decisions_filled_in(results, tmp_path, suffix):
    filled = results.database.sql("select * replace ('exclude' as decision) from to_review where site_id = 'exported'")
    results.database.export(filled, tmp_path / f"to_review.{suffix}")
    with caltrack_duck.connect(threads=1) as database:
        assert database.load(reviews=tmp_path / f"to_review.{suffix}").warnings == []
        [row] = database.sql("select site_id, code, first_date, decision from reviews").fetchall()
    assert row == ("exported", "spike", pd.Timestamp("2022-06-15"), "exclude")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("exclude,,,2024-02-30,,", "2024-02-30"),
        ("exclude,,,2024-02-01,soon,", "last_date"),
        ("exclude,,,,,,a note, with a comma", "more cells"),
    ],
)
def test_a_file_with_a_decision_that_cannot_be_read_is_refused(tmp_path, row, cause):
    path = decisions(tmp_path / "reviews.csv", {"a": f"accept,,,{JUNE},", "b": row, "c": f"accept,,,{JUNE},"})
    with caltrack_duck.connect(threads=1) as database, pytest.raises(CaltrackError, match=cause):
        database.load(reviews=path)


def test_in_a_table_of_one_s_own_an_exclusion_holds_without_its_dates():
    portfolio, database = Portfolio(), caltrack_duck.connect(threads=1)
    portfolio.site("a", SPIKE, fuel="gas")
    database.load(**portfolio.frames())
    database.connection.execute(
        "create table reviews as select 'a' as site_id, 'exclude' as decision, 'June' as first_date, 1 as meter"
    )
    results = Results(database, database.run())
    assert results.savings("a").reason == "excluded_by_reviewer"
    assert {"unusable_review", "unknown_review_columns"} <= results.codes("a")

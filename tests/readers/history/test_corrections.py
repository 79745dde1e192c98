"""What `--corrects` supersedes, what a clash says, and what `unload` brings back."""

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from tests.readers.samples import stored
from tests.support import billed_home as home
from tests.support.billed_home import SAVED, bills, readings, wrong
from tests.support.synthetic import Portfolio, Results

MARCH, APRIL, MAY = "2022-03-01", "2022-04-01", "2022-05-01"
DAY, NEXT_DAY, AUTUMN = "2022-03-09", "2022-03-10", ("2022-11-06", "2022-11-07")
WEEKS = readings(MARCH, "2022-03-20")


def instants(rows):
    return rows.assign(start_time=rows.start_time.dt.tz_localize(home.ZONE, ambiguous="infer"))


def high(rows):
    return rows.assign(value=rows.value + 1)


# What is stored, its correction, and the total that should then be in force.
CASES = {
    "a bill": (wrong(bills(), MARCH), bills(MARCH, APRIL), bills()),
    "one bill for two": (wrong(bills(), MARCH), bills(MARCH, MAY), bills()),
    "a bill by its start": (wrong(bills(), MARCH), bills(MARCH, APRIL).drop(columns="end_time"), bills()),
    "a bill by its end": (
        wrong(bills(), MARCH).assign(start_time=pd.NaT),
        bills(MARCH, APRIL).assign(start_time=pd.NaT),
        bills(),
    ),
    "a bill with its negative": (
        wrong(bills(), MARCH),
        pd.concat(
            [wrong(bills(MARCH, APRIL), MARCH).pipe(lambda bill: bill.assign(value=-bill.value)), bills(MARCH, APRIL)]
        ),
        bills(),
    ),
    "scattered hours": (
        wrong(wrong(WEEKS, DAY), NEXT_DAY),
        WEEKS[WEEKS.start_time.isin(pd.to_datetime([DAY, NEXT_DAY]))],
        WEEKS,
    ),
    "hours for quarter hours": (
        high(readings(DAY, NEXT_DAY, "15min")),
        readings(DAY, NEXT_DAY),
        readings(DAY, NEXT_DAY),
    ),
    "quarter hours for hours": (
        high(readings(DAY, NEXT_DAY)),
        readings(DAY, NEXT_DAY, "15min"),
        readings(DAY, NEXT_DAY),
    ),
    "days for hours": (high(WEEKS), readings(MARCH, "2022-03-20", "D"), WEEKS),
    "a bill among hours": (WEEKS, bills(MARCH, APRIL), pd.concat([WEEKS, bills(MARCH, APRIL)])),
    "the autumn hour": (high(readings(*AUTUMN)), readings(*AUTUMN), readings(*AUTUMN)),
}
CLOCKS = {"instants": (high(readings(*AUTUMN)), instants(readings(*AUTUMN)), readings(*AUTUMN))}


def side(cases, place, **labels):
    return pd.concat([case[place].assign(site_id=site, **labels) for site, case in cases.items()])


def totals(db):
    return dict(db.sql("select site_id, sum(value) from usage group by all").fetchall())


@pytest.mark.parametrize("cases", [CASES, CLOCKS], ids=["one clock", "two clocks"])
def test_a_correction_supersedes_the_rows_of_its_meter_and_time(db, cases):
    db.load(sites=pd.DataFrame({"site_id": list(cases)}), time_zone=home.ZONE)
    other_fuel = side(cases, 0, fuel="electricity").assign(value=0.0)
    db.load(usage=pd.concat([side(cases, 0, fuel="gas"), other_fuel]))
    before = totals(db)
    assert db.load(usage=side(cases, 1, fuel="Natural Gas"), corrects=True).warnings == []
    assert totals(db) == pytest.approx({site: case[2].value.sum() for site, case in cases.items()})
    assert len(stored(db, "value", "usage where fuel = 'electricity'")) == len(other_fuel)
    db.unload(3)
    assert totals(db) == pytest.approx(before)


def test_only_what_no_rule_settles_is_a_clash(db):
    march = bills(MARCH, APRIL)
    old, new = {}, {}
    for site, (first, second) in {
        "differs": (bills(), high(march)),
        "other dates": (bills(), bills(MARCH, "2022-04-03")),
        "not its total": (high(WEEKS), readings(DAY, NEXT_DAY, "15min")),
        "a copy": (readings(*AUTUMN), readings(*AUTUMN)),
        "in other units": (bills().assign(unit="therm"), march.assign(value=march.value / 10, unit="Dth")),
        "next month": (bills(MARCH, APRIL), bills(APRIL, MAY)),
        "estimate": (wrong(bills(), MARCH, estimated=True), march),
        "revision": (bills(), high(march).assign(revised_at=pd.Timestamp(MAY))),
        "cancelled": (bills(), pd.concat([march.assign(value=-march.value), high(march)])),
        "its total": (WEEKS, readings(DAY, NEXT_DAY, "15min")),
        "another meter": (bills().assign(meter_id="1"), high(march).assign(meter_id="2")),
    }.items():
        old[site], new[site] = (first,), (second,)
    db.load(usage=side(old, 0, fuel="gas"))
    (warning,) = db.load(usage=side(new, 0, fuel="gas")).warnings
    assert "98 rows of 3 sites clash with The usage DataFrame (load 1), such as differs on 2022-03-01" in warning
    assert "--corrects" in warning


def test_a_correction_that_is_unclear_or_leaves_a_hole_says_so(db):
    db.load(usage=pd.concat([bills().assign(meter_id=meter) for meter in "12"]), site="a", fuel="gas")
    with pytest.raises(CaltrackError, match="no meter_id, and could be for meter 1 or 2"):
        db.load(usage=bills(MARCH, APRIL), site="a", fuel="gas", corrects=True)
    longer = bills(MARCH, "2022-04-03").assign(meter_id="1")
    (warning,) = db.load(usage=longer, site="a", fuel="gas", corrects=True).warnings
    assert "only a part of the time of 1 row that they supersede, such as site a's from 2022-04-01" in warning


def test_a_corrected_event_may_move(db, write):
    cases = {  # the stored events, the correction, and the adjustments that should then be in force
        "by a day": (["06-01,2022-06-30,gas,1500"], "06-02,2022-07-01,gas,1500", [1500]),
        "one day long": (["06-01,,gas,1500"], "06-02,,gas,1400", [1400]),
        "by a month": (["06-01,,gas,1500"], "07-01,,gas,1500", [1500]),
        "beside another": (["06-01,2022-06-30,gas,1500", "06-10,2022-06-11,gas,7"], "06-02,2022-07-01,gas,9", [7, 9]),
        "inside another": (
            ["01-01,2022-12-31,gas,1500", "06-10,2022-06-11,gas,7"],
            "06-10,2022-06-12,gas,9",
            [9, 1500],
        ),
        "given a fuel": (["06-01,,,1500"], "06-01,,Natural Gas,1400", [1400]),
        "of one fuel": (["06-01,,gas,1500", "06-01,,electricity,7"], "06-01,,Electric,9", [9, 1500]),
        "unrelated": (["06-01,,gas,1500"], "09-01,,gas,9", [9, 1500]),
    }
    header, query = (
        "site_id,kind,date,end_date,fuel,adjustment\n",
        "select site_id, list_sort(list(adjustment)) from events group by all",
    )
    old = "".join(f"{site},non_routine,2022-{row}\n" for site, case in cases.items() for row in case[0])
    new = "".join(f"{site},Non-Routine,2022-{case[1]}\n" for site, case in cases.items())
    db.load(events=write(header + old, "old"))
    before = dict(db.sql(query).fetchall())
    (warning,) = db.load(events=write(header + new, "new"), corrects=True).warnings
    assert "Site unrelated's row of 2022-06-01 stays" in warning
    # To take back another load is to weigh all that remain anew.
    db.load(events=write(header + "by a day,non_routine,2022-06-03,2022-07-02,gas,1\n", "newer"), corrects=True)
    db.unload("newer")
    assert dict(db.sql(query).fetchall()) == {site: case[2] for site, case in cases.items()}
    db.unload("new")
    assert dict(db.sql(query).fetchall()) == before


def test_a_kept_column_is_missed_and_goes_with_its_load(db, write):
    db.load(projects=write("site_id,start_date,contractor\na,2022-01-01,Acme\n", "first"))
    (warning,) = db.load(projects=write("site_id,start_date,lot\na,2022-01-02,7\n", "second"), corrects=True).warnings
    assert "leave contractor empty" in warning
    db.unload("second")
    assert stored(db, table="projects") == [("a", "2022-01-01 00:00", "Acme")]


def test_a_name_alone_unloads_a_file_or_lists_the_candidates(db, write):
    for number, folder in enumerate(("north", "south"), 1):
        db.load(projects=write(f"site_id,start_date\n{folder},2022-01-0{number}\n", f"{folder}/aug.csv"))
    with pytest.raises(CaltrackError, match=r"Is it .*north/aug.csv \(load 1\), .*south/aug.csv \(load 2\)"):
        db.unload("aug.csv")
    db.unload(1)
    assert "took back 1 row" in str(db.unload("aug.csv"))


@pytest.mark.slow
def test_the_commands_take_a_program_through_its_corrections(cli, tmp_path):
    portfolio, db = Portfolio(), tmp_path / "program.duckdb"
    portfolio.site("bill", wrong(bills(), MARCH), fuel="gas")
    portfolio.site("baseline", wrong(bills(), "2021-03-01"), fuel="gas")
    portfolio.site("date", readings(freq="D"), fuel="gas", project=MARCH)
    with caltrack_duck.connect(db) as database:
        database.load(**portfolio.frames())
        database.run(reporting_days=365)
    files = {
        "march.csv": bills(MARCH, APRIL).assign(site_id="bill", fuel="gas"),
        "baseline.csv": bills("2021-03-01", "2021-04-01").assign(site_id="baseline", fuel="gas"),
        "january.csv": home.monthly("2023-01-01", "2023-02-01").assign(site_id="bill", fuel="gas"),
        "dates.csv": pd.DataFrame([{"site_id": "date", "start_date": "2022-01-01"}]),
    }
    for name, rows in files.items():
        rows.to_csv(tmp_path / name, index=False)
        command = ["load", "projects" if name == "dates.csv" else "usage", tmp_path / name, "--db", db]
        code, _, warning = cli(*command, "--threads", 1, "--memory-limit", "500MB")
        assert (code, "1 row of 1 site clashes" in warning) == (0, name != "january.csv")
        if warning:
            assert "supersedes 1 stored row" in cli(*command, "--corrects")[1]
    assert "already loaded" in cli(*command, "--corrects")[1]
    assert cli("loads", "--db", db)[1].count("corrects") == 3
    with caltrack_duck.connect(db) as database:
        results = Results(database, database.run(reporting_days=365))
        assert results.rows("site_savings").savings.tolist() == pytest.approx([SAVED] * 3)
        moved = results.rows("restatements").groupby("site_id").moved_by.agg(set)
        assert results.one("restatements", "bill").portfolio_change == pytest.approx(900)
    names = {
        site: {cause.removeprefix(f"{tmp_path}/").split()[0] for cause in causes} for site, causes in moved.items()
    }
    assert names == {"bill": {"march.csv"}, "baseline": {"baseline.csv"}, "date": {"dates.csv"}}

    assert "1 superseded row returned" in cli("unload", tmp_path / "march.csv", "--db", db)[1]
    assert "No load of" in cli("unload", tmp_path / "march.csv", "--db", db)[2]
    with caltrack_duck.connect(db) as database:
        results = Results(database, database.run(reporting_days=365))
        assert results.savings("bill").savings == pytest.approx(SAVED - 900)
        assert results.one("restatements").moved_by.startswith(f"unloading {tmp_path / 'march.csv'}")

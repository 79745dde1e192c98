"""Plans for meters whose errors are known, so that the right margin and power follow from the normal distribution."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import caltrack_duck
from caltrack_duck import CaltrackError
from caltrack_duck.cli import main
from tests.support.synthetic import PROJECT, Portfolio, assert_same_tables, bills, daily, result_tables

Z = stats.norm.ppf(0.95)
METERS, BROKEN, SPREAD, SAVING = 400, 100, 0.1, 0.02
SIZES = [50, 200, 5000]


def homes():
    """Equal homes. In the second year each strays by its own share, and the steady half by a fifth of that."""
    portfolio, random, year = Portfolio(), np.random.default_rng(3), bills(saved=0)
    strays = stats.norm.ppf((np.arange(METERS // 2) + 0.5) / (METERS // 2))
    strays = np.concatenate([random.permutation(strays) * spread for spread in (SPREAD / 5, SPREAD)])
    use = year.value.to_numpy() * (1 + np.outer(strays, year.start_time >= PROJECT))
    ids = [f"home {number}" for number in range(METERS + BROKEN)]
    usage = pd.concat([year] * METERS).assign(value=(use * random.normal(1, 0.002, use.shape)).ravel())
    portfolio.add("usage", usage, site_id=np.repeat(ids[:METERS], len(year)), fuel="electricity")
    # A fifth of all homes have too few bills to be measured.
    portfolio.add("usage", pd.concat([year[-3:]] * BROKEN), site_id=np.repeat(ids[METERS:], 3), fuel="electricity")
    portfolio.add("usage", year, site_id=ids[0], fuel="gas")
    portfolio.add("sites", site_id=ids, time_zone="UTC", station_id="daily", steady=np.arange(len(ids)) < METERS // 2)
    del portfolio.tables["projects"]
    return portfolio


@pytest.fixture(scope="module")
def database():
    with caltrack_duck.connect() as opened:
        opened.load(**homes().frames())
        yield opened


@pytest.fixture(scope="module")
def plan(database):
    made = database.plan(saving=SAVING, participants=SIZES)
    assert pd.DataFrame(made.rows).equals(
        database.sql("from plans").df()[list(made.rows[0])].astype({"reporting_days": int})
    )
    return made


def row_of(plan, comparison, participants):
    [row] = [row for row in plan.rows if (row["comparison"], row["participants"]) == (comparison, participants)]
    return row


def standard_error(participants, pool_sites):
    """Of a difference of two means, of which four fifths count."""
    variance = (SPREAD**2 + (SPREAD / 5) ** 2) / 2 * (METERS + BROKEN) / METERS
    return np.sqrt(variance / participants + (variance / pool_sites if pool_sites else 0))


@pytest.mark.parametrize("comparison", ["none", "adjusted"])
@pytest.mark.parametrize("participants", SIZES)
def test_margin_and_power_are_those_of_theory(plan, comparison, participants):
    row = row_of(plan, comparison, participants)
    error = standard_error(participants, row["pool_sites"])
    assert row["margin"] == pytest.approx(Z * error, rel=0.1)
    assert row["power"] == pytest.approx(stats.norm.cdf(SAVING / error - Z), abs=0.06)
    assert row["precision"] == row["margin"] / SAVING


def test_the_pool_is_the_rest_until_the_meters_run_out(plan):
    found = [(row["pool_sites"], row["is_extrapolated"]) for row in plan.rows if row["comparison"] == "adjusted"]
    assert found == [(450, False), (300, False), (5000, True)]


def test_it_says_what_reaches_the_precision(plan):
    [fuel] = plan.fuels
    needed = fuel["needed"]["adjusted"]
    assert Z * standard_error(needed["participants"], needed["pool_sites"]) == pytest.approx(SAVING / 4, rel=0.1)
    assert f"{needed['participants']:,} participants and {needed['pool_sites']:,} pool sites reach" in str(plan)
    assert (fuel["left_out"], fuel["placebo_dates"]) == (0.2, [PROJECT])


def test_it_says_what_the_history_cannot_show(plan):
    assert any("too short to know the drift" in warning for warning in plan.warnings)
    assert any("no plan for gas" in warning for warning in plan.warnings)


def test_it_draws_every_row(plan):
    [lines] = [rows for rows in plan.chart().to_dict()["datasets"].values() if "participants" in rows[0]]
    assert [row["margin"] for row in lines] == [row["margin"] for row in plan.rows]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"saving": 5}, "such as 0.05"),
        ({"precision": 0}, "such as 0.25"),
        ({"participants": 0}, "whole number"),
        ({"reporting_dayz": 9}, "no setting"),
        pytest.param({"participant_column": "large"}, "no such column", marks=pytest.mark.slow),
        pytest.param({"reporting_days": 900}, "the 900 days after it", marks=pytest.mark.slow),
    ],
)
def test_a_bad_request_is_refused_and_the_last_plan_kept(database, plan, given, message):
    before = database.sql("from plans").fetchall()
    with pytest.raises(CaltrackError, match=message):
        database.plan(**{"saving": SAVING} | given)
    assert database.sql("from plans").fetchall() == before


@pytest.mark.slow
def test_a_column_says_who_would_enrol(database):
    row = row_of(
        database.plan(saving=SAVING, participants=100, participant_column="steady", confidence=0.8), "none", 100
    )
    assert row["margin"] == pytest.approx(stats.norm.ppf(0.9) * SPREAD / 5 / 10, rel=0.1)


@pytest.mark.slow
def test_shared_drift_does_not_shrink_and_a_stored_run_is_left_alone(tmp_path, capsys):
    """Everyone's use changes by 4% each year. One site's real project, which halves its use, is no part of that."""
    portfolio, random = Portfolio(), np.random.default_rng(4)
    portfolio.tables["weather"].clear()
    days = pd.date_range("2018-01-01", "2022-01-01", inclusive="left")
    portfolio.add("weather", station_id="daily", observed_at=days, temperature_f=random.normal(60, 9, len(days)))
    levels = np.cumprod([1, 1.04, 0.96, 1.04])[days.year - 2018]
    for number in range(30):
        start = "2020-06-01" if number == 0 else None
        use = 20 * levels * random.normal(1, 0.02, len(days)) * np.where(days >= (start or "2030"), 0.5, 1)
        portfolio.site(f"{number}", pd.DataFrame({"start_time": days, "value": use}), project=start)
    (tmp_path / "inputs").mkdir()
    for name, frames in portfolio.frames().items():
        pd.concat(frames).to_parquet(tmp_path / "inputs" / f"{name}.parquet", index=False)

    def stored():
        with caltrack_duck.connect(tmp_path / "program.duckdb", read_only=True) as database:
            tables = result_tables(database.connection, but=["plans"])
            return tables | {"loads": database.loads().df(), "story": pd.DataFrame([database.explain("a")])}

    other = Portfolio()
    other.site("a", daily())
    with caltrack_duck.connect(tmp_path / "program.duckdb") as database:
        database.load(**other.frames())
        database.run(confidence=0.8)
    before = stored()
    flags = ["--db", tmp_path / "program.duckdb", "--saving", "0.05", "--json", "--out", tmp_path / "plan.svg"]
    with pytest.raises(SystemExit, match="0"):
        main(["plan", str(tmp_path / "inputs"), *map(str, flags)])
    printed = json.loads(capsys.readouterr().out)
    assert_same_tables(stored(), before)

    [fuel], alone = printed["fuels"], [row["margin"] for row in printed["rows"] if row["comparison"] == "none"]
    assert (len(fuel["placebo_dates"]), fuel["needed"]["none"]) == (3, None)
    assert not any("drift" in warning for warning in printed["warnings"])
    assert alone == pytest.approx([Z * 0.04] * len(alone), rel=0.03)
    assert "no number can" in fuel["answer"]
    assert "With a comparison group" in (tmp_path / "plan.svg").read_text(encoding="utf-8")

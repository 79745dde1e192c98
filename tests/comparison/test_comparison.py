"""Comparison groups through the whole pipeline, on programs whose savings are known."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.shards import spark
from tests.review.homes import HDD, HOME, IS_AFTER, SAVED, months, readings
from tests.support.synthetic import Portfolio, assert_same_results, daily

pytestmark = pytest.mark.slow

CHOICES = ["adjusted", "matched", "stratified", "all"]
STARTS = ["2022-01-01", "2022-01-20", "2022-03-10", "2022-04-01"]
END, SAVING, DRIFT = "2023-02-01", 0.1, 0.08
TOTAL = ["corrected_counterfactual", "corrected_savings"]


def building(seed, start=None, saving=SAVING):
    """Everyone's use falls in May 2022. A participant's also falls at its project."""
    random = np.random.default_rng(seed)
    usage = daily("2020-12-01", END, saved=0, base=random.uniform(10, 40), heating=random.uniform(0.5, 2))
    kept = np.where(usage.start_time >= "2022-05-01", 1 - DRIFT, 1) * random.normal(1, 0.03, len(usage))
    return usage.assign(value=usage.value * kept * np.where(usage.start_time >= (start or END), 1 - saving, 1))


def program(saving_of_first=SAVING):
    portfolio = Portfolio()
    for number in range(12):
        start, saving = STARTS[number % 4], SAVING if number else saving_of_first
        portfolio.site(f"in{number}", building(number, start, saving), project=start, half="ab"[number % 2], may=False)
    for number in range(40):
        portfolio.site(f"pool{number}", building(100 + number), project=None, half="ab"[number % 2], may=number < 25)
    portfolio.site("short pool", building(200)[300:], project=None, half="a", may=False)
    portfolio.site("lone gas", building(201, STARTS[0]), fuel="gas", half="a", may=False)
    return portfolio


@pytest.fixture(scope="module")
def results():
    return program().run(comparison="adjusted", group_by="half")


def assert_recovers(total):
    observed = total.corrected_counterfactual - total.corrected_savings
    assert total.corrected_savings == pytest.approx(
        observed * SAVING / (1 - SAVING), abs=2 * total.corrected_uncertainty
    )
    assert total.corrected_uncertainty < 0.01 * observed
    assert total.savings > 1.4 * total.corrected_savings


def test_the_drift_is_netted_out(results):
    assert_recovers(results.one("portfolio_savings", fuel="electricity"))


@pytest.mark.parametrize("choice", CHOICES[1:])
def test_every_choice_nets_it_out(choice):
    assert_recovers(program().run(comparison=choice, match_on="half").one("portfolio_savings", fuel="electricity"))


@pytest.mark.parametrize(
    "table", ["site_savings", "site_monthly_savings", "monthly_savings", "yearly_savings", "group_savings"]
)
def test_the_parts_add_up(results, table):
    total = results.one("portfolio_savings", fuel="electricity")
    assert list(results.rows(table, fuel="electricity")[TOTAL].sum()) == pytest.approx(list(total[TOTAL]))


def test_the_last_month_s_running_total_has_the_total_s_interval(results):
    last = results.rows("monthly_savings", fuel="electricity").sort_values("month").iloc[-1]
    total = results.one("portfolio_savings", fuel="electricity")
    assert last.cumulative_corrected_uncertainty == pytest.approx(total.corrected_uncertainty)


def test_pool_sites_are_in_no_total_and_are_not_failures(results):
    assert results.one("portfolio_savings", fuel="electricity").sites == 12
    assert "Left out" not in str(results.summary)
    assert results.rows("to_review").empty


def test_the_pool_goes_through_the_same_rules(results):
    members = results.rows("comparison_weights", fuel="electricity")
    assert set(members[members.site_id == "short pool"].status) == {"insufficient_data"}
    assert list(members.groupby("cohort").weight.sum()) == pytest.approx([1, 1, 1], abs=0.02)


def test_with_no_pool_there_is_no_figure(results):
    assert results.savings("lone gas")[[*TOTAL, "corrected_uncertainty"]].isna().all()
    assert results.finding("lone gas", "pool_too_small").limit == 10


def test_a_participant_s_later_use_moves_no_correction(results):
    changed = program(saving_of_first=0.6).run(comparison="adjusted", group_by="half")
    columns = ["corrected_counterfactual", "corrected_uncertainty"]
    before, after = (each.rows("site_savings").set_index("site_id").sort_index() for each in (results, changed))
    pd.testing.assert_frame_equal(after[columns], before[columns], rtol=1e-7)
    assert after.corrected_savings["in0"] > 4 * before.corrected_savings["in0"]


def test_a_column_restricts_the_pool_and_later_participants_serve_until_their_work():
    portfolio = program()
    portfolio.site("later", building(300, "2022-09-15", 0.9), project="2022-09-15", half="a", may=True)
    results = portfolio.run(comparison="all", pool_column="may", pool_later_participants=True)
    members = results.rows("comparison_weights", fuel="electricity", cohort="2022-01-01").set_index("site_id")
    assert set(members.index) == {"later", *(f"pool{number}" for number in range(25))}
    assert members.observed["later"] > 0.9 * members.counterfactual["later"]


def test_the_summary_the_story_and_the_report_lead_with_it(results, tmp_path):
    assert str(results.summary).index("net of the comparison group") < str(results.summary).index("CalTRACK's")
    assert "Corrected savings" in results.database.explain("in0")
    results.database.report(tmp_path / "report.html")
    assert "comparison group" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [test.name for test in results.database.test() if test.failures] == []


def test_when_everyone_uses_less_a_home_saves_only_its_own():
    portfolio = Portfolio()
    for fuel, rolled_up in (("electricity", lambda use: use), ("gas", months)):
        portfolio.site(f"{fuel} home", readings(rolled_up(HOME - 2 * IS_AFTER)), fuel=fuel)
        for number in range(15):
            use = 12 + number + (1 + number % 4 / 3) * HDD - 2 * IS_AFTER
            portfolio.site(f"{fuel} {number}", readings(rolled_up(use)), fuel=fuel, project=None)
    assert "--comparison adjusted" in str(portfolio.run().summary)
    results = portfolio.run(comparison="adjusted")
    for site in ("electricity home", "gas home"):
        assert results.savings(site).savings == pytest.approx(2190, rel=0.01)
        assert results.savings(site).corrected_savings == pytest.approx(SAVED, rel=0.02)


SETTINGS = {"comparison": "adjusted", "group_by": ["half"]}
TABLES = ["site_savings", "portfolio_savings", "group_savings", "monthly_savings", "comparison_weights"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "inputs").mkdir()
    for name, frames in program().frames().items():
        pd.concat(frames).to_parquet(tmp_path / "inputs" / f"{name}.parquet", index=False)
    return tmp_path / "inputs"


@pytest.mark.spark
def test_spark_gives_the_same(folder, results, tmp_path):
    with spark.session("local[2]") as session, caltrack_duck.connect(tmp_path / "spark.duckdb") as database:
        database.run(folder, engine=caltrack_duck.Spark(session, shards=3), **SETTINGS)
        assert_same_results(database.connection, results.database.connection, TABLES)


def spoilt(change):
    """The program with one more pool site, whose use changes from June 2022."""
    portfolio, usage = program(), building(300)
    usage.loc[usage.start_time >= "2022-06-01", "value"] = change(usage.value[usage.start_time >= "2022-06-01"])
    portfolio.site("odd", usage, project=None, half="a", may=True)
    return portfolio


def assert_is_not_compared_with(found, results, reason):
    assert set(found.rows("comparison_weights", "odd").reason) == {reason}
    total, expected = (each.one("portfolio_savings", fuel="electricity") for each in (found, results))
    assert list(total[TOTAL]) == pytest.approx(list(expected[TOTAL]))
    assert found.rows("to_review").empty


@pytest.mark.parametrize(
    "change",
    [
        lambda use: use.mask(use.index == use.index[40], 99999),
        lambda use: use * 1000,
        lambda use: use - 9000 * (use.index == use.index[40]),
    ],
    ids=["placeholder", "Wh", "meter change"],
)
def test_an_absurd_pool_meter_corrects_no_one(results, change):
    found = spoilt(change).run(comparison="adjusted")
    assert_is_not_compared_with(found, results, "implausible_use")
    assert "--corrects" in found.finding("odd", "implausible_pool_meter").message


def test_a_move_out_in_the_pool_is_treated_as_a_participants_is(results):
    portfolio = spoilt(lambda use: use / 20)
    assert set(portfolio.run(comparison="adjusted").rows("comparison_weights", "odd").status) == {"ok"}
    assert_is_not_compared_with(portfolio.run(comparison="adjusted", exclude_listed=True), results, "listed_for_review")
    portfolio.add("reviews", site_id="odd", decision="exclude")
    assert_is_not_compared_with(portfolio.run(comparison="adjusted"), results, "excluded_by_reviewer")


def test_a_participant_that_comes_to_use_far_more_widens_its_totals_intervals():
    portfolio = Portfolio()
    for number in range(80):
        start, saving = STARTS[number % 4] if number < 40 else None, SAVING if number else -3
        portfolio.site(f"{number}", building(number, start, saving), project=start, half="ab"[number % 2])
    results = portfolio.run(comparison="adjusted", group_by="half")
    odd = results.savings("0")
    for total in (results.one("portfolio_savings"), results.one("group_savings", group_value="a")):
        assert total.corrected_uncertainty > abs(odd.corrected_savings - SAVING * odd.corrected_counterfactual)
    steady = results.one("group_savings", group_value="b")
    assert steady.corrected_uncertainty < 0.01 * steady.corrected_counterfactual

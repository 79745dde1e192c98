"""What a reviewer decides, and what the summary, the story and the report say of the list."""

import pytest

from tests.review.homes import HOME, SAVED, changed, readings
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow

DEAD = changed(HOME, "2022-02-10", "2022-12-31", 0)


def program(last_day="2022-12-31"):
    portfolio = Portfolio()
    portfolio.site("sound", readings(HOME[:last_day]), fuel="gas")
    portfolio.site("dead", readings(DEAD[:last_day]), fuel="gas")
    portfolio.site("spike", readings(changed(HOME, "2022-03-03", "2022-03-03", 999)[:last_day]), fuel="gas")
    return portfolio


def test_the_list_is_ranked_wherever_results_are_shown(tmp_path):
    results = program().run()
    summary, savings = str(results.summary), results.rows("site_savings").set_index("site_id").savings
    listed = savings["dead"] + savings["spike"]
    assert f"{listed:,.0f} therms ({listed / savings.sum():.0%}) comes from 2 sites listed for review" in summary
    assert summary.index("dead meter") < summary.index("spike")
    assert "The meter reads zero" in results.database.explain("dead")
    assert "review" not in results.database.explain("sound")
    results.database.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index("2 sites listed for review") < page.index("Dead meter") < page.index('"Spike"')


def test_one_setting_leaves_listed_meters_out():
    results = program().run(exclude_listed=True)
    assert results.one("portfolio_savings").savings == pytest.approx(SAVED)
    assert results.savings("dead").reason == "listed_for_review"


def test_decisions_made_in_spring_still_hold_at_the_year_s_end():
    spring = program("2022-04-30").run().rows("to_review").set_index("site_id")
    portfolio = program()
    decided = spring[["fuel", "code", "first_date", "last_date"]].assign(decision="accept", note="Asked the owner")
    decided.loc["dead", "decision"] = "exclude"
    portfolio.add("reviews", decided.reset_index())
    results = portfolio.run(exclude_listed=True)
    assert (results.savings("dead").reason, results.savings("spike").status) == ("excluded_by_reviewer", "ok")
    assert not any(words in str(results.summary) for words in ("for review", "to_review", "To review"))


def test_a_decision_is_named_as_what_restated_the_total(tmp_path):
    database = program().run().database
    (tmp_path / "reviews.csv").write_text("site_id,decision\ndead,exclude\n")
    database.load(reviews=tmp_path / "reviews.csv")
    database.run()
    [(site, cause)] = database.sql("select distinct site_id, moved_by from restatements").fetchall()
    assert (site, cause.startswith(str(tmp_path / "reviews.csv"))) == ("dead", True)

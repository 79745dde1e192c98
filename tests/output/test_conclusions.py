"""What the report concludes, the evidence, and a site's statement."""

import re

import numpy as np
import pytest

from caltrack_duck import CaltrackError
from caltrack_duck.output import spread_charts
from tests.support import synthetic
from tests.support.reading_reports import calculated, rows_with, story, written
from tests.support.report_portfolio import MARKUP, noisy

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results():
    sites, days = synthetic.Portfolio(), noisy(synthetic.daily(), 1)
    extra = 30 * days.start_time.between("2022-02-01", "2022-02-28")
    sites.site("flooded", days.assign(value=days.value + extra).drop(range(500, 510)))
    sites.add(
        "events", site_id="flooded", date="2022-02-01", end_date="2022-02-28", kind="non_routine", treatment="estimate"
    )
    sites.site(MARKUP, noisy(synthetic.daily(), 2))
    sites.site("february", noisy(synthetic.daily(end="2022-01-29", cooling=0, saved=-0.3), 3), fuel="gas")
    sites.site("unchanged", noisy(synthetic.bills(cooling=0, saved=0), 4).drop(15), fuel="steam")
    sites.site("left out", synthetic.daily(start="2021-09-01"))
    sites.add("events", site_id="left out", date="2022-03-01", kind="ev_charger")
    return sites.run()


@pytest.fixture(scope="module")
def text(results, tmp_path_factory):
    return written(results.database, tmp_path_factory.mktemp("report"))[0]


def test_the_report_opens_with_what_was_saved_and_whether_it_differs_from_zero(results, text):
    saved = results.one("portfolio_savings", fuel="electricity")
    amount = f"{saved.savings:,.0f} ± {saved.uncertainty:,.0f} kWh"
    assert re.search(
        f"Electricity: 2 sites saved {amount}, .*? over 355 to 365 days each. That differs from zero.", text
    )
    assert re.search(r"Gas: 1 site used [\d ±]+ therms more than expected, a rise of \d\d.\d%, over 28 days", text)
    assert re.search(r"Steam: 1 site [^:]* That cannot be told from zero.", text)
    assert "Next: " in text
    assert "Look into the 1 site left out for “too many missing days”." in text


def test_28_days_are_not_shown_like_a_year(results, text):
    assert "1 meter has less than a year of savings" in text
    assert re.search("Over 28 days, [^:]* That is less than a year", story(results, "february"))
    assert "less than a year" not in story(results, "flooded")


def test_warnings_count_only_the_sites_that_count(results, text):
    assert "ev_charger" in results.codes("left out")
    assert "EV charger" not in text


ROW = {
    "savings": 100,
    "counterfactual": 1000,
    "uncertainty": 30,
    "unit": "kWh",
    "fuel": "electricity",
    "method": "daily",
}


def test_few_sites_are_drawn_one_by_one_and_many_in_several_bars(results):
    few = rows_with(results.database.chart("savings_spread", fuel="electricity"), "site_id")
    assert {row["site_id"] for row in few} == {"flooded", MARKUP}
    close = [ROW | {"site_id": str(site), "points": 10 + site / 50} for site in range(50)]
    bars = rows_with(spread_charts.savings_spread(close), "meters")
    assert sum(bar["meters"] for bar in bars) == 50
    assert len(bars) >= 9


@pytest.mark.parametrize(
    ("site", "spans"),
    [
        ("flooded", [("Not used", "2022-05-16", "2022-05-26"), ("Adjusted", "2022-02-01", "2022-03-01")]),
        ("unchanged", [("Not used", "2022-04-01", "2022-05-01")]),
    ],
)
def test_masked_and_adjusted_days_are_shaded(results, site, spans):
    shaded = [row for row in rows_with(results.database.chart("timeline", site), "kind") if "event" not in row["kind"]]
    assert [(row["kind"], row["time"], row["until"]) for row in shaded] == spans


@pytest.mark.parametrize(("site", "has_ticks"), [("unchanged", True), ("flooded", False)])
def test_a_signature_of_bills_marks_the_model_of_each_bill(results, site, has_ticks):
    marks = [layer["mark"]["type"] for layer in results.database.chart("signature", site).to_dict()["layer"]]
    assert "line" in marks
    assert ("tick" in marks) == has_ticks


def test_the_evidence_is_that_of_the_stored_periods(results):
    baseline, reporting = (
        results.rows("baseline_periods", "february").sort_values("local_date"),
        results.periods("february"),
    )
    errors = (baseline.fitted - baseline.observed).to_numpy()
    shown = story(results, "february")
    assert f"Autocorrelation {np.corrcoef(errors[1:], errors[:-1])[0, 1]:.2f}" in shown
    assert float(re.search(r"Baseline CUSUM ([\d.]+)", shown)[1]) == pytest.approx(abs(errors.cumsum()).max(), rel=0.01)
    covered = reporting.temperature_f.between(baseline.temperature_f.min(), baseline.temperature_f.max()).mean()
    assert f"cover {covered:.1%} of the reporting days" in shown
    assert f"{results.one('degree_day_coefficients', 'february', term='hdd').t_statistic:.1f}" in shown
    last = rows_with(results.database.chart("cusum", "february"), "cusum")[-1]
    assert last["cusum"] == pytest.approx(results.savings("february").savings, rel=1e-4)


def test_the_printed_arithmetic_allows_for_an_adjustment(results):
    sums = dict(re.findall(r"^ +(\w+) = .*\n +=([^a-z\n]+)\n +=", results.database.explain("flooded"), re.MULTILINE))
    for name in ("counterfactual", "savings", "uncertainty"):
        assert calculated(sums[name]) == pytest.approx(results.savings("flooded")[name], rel=1e-3)


def test_a_statement_holds_its_site_and_no_other(results, tmp_path):
    shown, _ = written(results.database, tmp_path, statement="flooded")
    row = results.savings("flooded")
    for phrase in [
        f"{row.savings:,.0f} kWh saved",
        f"saved {row.savings:,.0f} ± {row.uncertainty:,.0f} kWh",
        "Baseline 2021-01-01 to 2021-12-31",
        "kWh per day =",
        "2022-02-01 to 2022-02-28 reporting",
        "10 reporting days (no usage), 2022-05-16 to 2022-05-25",
    ]:
        assert phrase in shown
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [word for word in ("february", "unchanged", "left out", "onerror", "<script") if word in html] == []


def test_a_statement_keeps_text_as_text(results, tmp_path):
    assert " ".join(MARKUP.split()) in written(results.database, tmp_path, statement=MARKUP)[0]
    with pytest.raises(CaltrackError, match="not both"):
        results.database.report(tmp_path / "both.html", statement="flooded", sites=["february"])


def test_results_in_another_schema(results, tmp_path):
    connection, expected = results.database.connection, story(results, "flooded")
    names = [name for (name,) in connection.sql("show tables").fetchall()]
    connection.execute('begin; create schema "dbt marts"')
    try:
        for name in set(names) - {"runs"}:
            connection.execute(f'create view "dbt marts".{name} as from main.{name}')
        shown = " ".join(results.database.explain("flooded", schema="dbt marts").split())
        assert shown == expected.replace("90% interval", "interval")
        assert "built with dbt" in written(results.database, tmp_path, schema="dbt marts")[0]
        with pytest.raises(CaltrackError, match="Give --schema dbt marts or --schema main"):
            results.database.explain("flooded", schema="marts")
    finally:
        connection.execute("rollback")

"""Under a corrected headline, every part of a page either agrees with it or says that it is not corrected."""

import re

import numpy as np
import pytest

from caltrack_duck.output import charts, review_totals
from caltrack_duck.output.results import Results
from tests.support import synthetic
from tests.support.reading_reports import our_words, rows_with, story, written
from tests.support.report_portfolio import noisy

pytestmark = pytest.mark.slow


def building(seed, saved=0.0, **options):
    """Everyone uses 8% less from 2022."""
    random = np.random.default_rng(seed)
    usage = synthetic.daily(saved=saved, base=random.uniform(15, 30), **options)
    kept = np.where(usage.start_time >= "2022-01-01", 0.92, 1) * random.normal(1, 0.03, len(usage))
    return usage.assign(value=usage.value * kept)


@pytest.fixture(scope="module")
def results():
    sites = synthetic.Portfolio()
    for number in range(4):
        sites.site(f"in{number}", building(number, saved=0.1), wing="ab"[number % 2])
    for number in range(14):
        sites.site(f"pool{number}", building(100 + number), project=None, wing="a")
    # The pool has no readings of this site's baseline, and its meter dies.
    early = building(50, start="2019-12-01", end="2021-03-01")
    sites.site(
        "early", early.assign(value=early.value * (early.start_time < "2021-02-01")), project="2020-12-01", wing="c"
    )
    sites.site("short gas", noisy(synthetic.daily(end="2022-03-01", cooling=0, saved=0), 1), fuel="gas", wing="a")
    sites.add("events", site_id="in0", date="2022-02-01", end_date="2022-02-10", kind="non_routine", adjustment=5)
    sites.add("rates", name="bill", fuel="electricity", start_time="2019-01-01", rate=0.5, unit="USD/kWh")
    year = synthetic.day_temperatures("2022-01-01", "2023-01-01")
    sites.add(
        "normals", station_id="daily", month=year.index.month, day=year.index.day, hour=0, temperature_f=year.values
    )
    return sites.run(comparison="all", group_by="wing")


@pytest.fixture(scope="module")
def text(results, tmp_path_factory):
    return written(results.database, tmp_path_factory.mktemp("report"))[0]


def test_the_groups_add_up_to_the_headline(results, text):
    total = results.one("portfolio_savings", fuel="electricity")
    drawn = {
        row["group_value"]: row for row in rows_with(results.database.chart("groups", fuel="electricity"), "fraction")
    }
    assert drawn["a"]["savings"] + drawn["b"]["savings"] == pytest.approx(total.corrected_savings)
    assert "c" not in drawn
    group = results.one("group_savings", fuel="electricity", group_value="b")
    assert f"b electricity 2 {group.corrected_savings:,.0f} {group.corrected_uncertainty:,.0f} kWh" in text
    assert "Lines show the corrected 90% interval or CalTRACK's 90% interval." in text


def test_the_headline_counts_only_the_sites_in_its_figure(results, text):
    total = results.one("portfolio_savings", fuel="electricity")
    assert (total.sites, total.corrected_sites) == (5, 4)
    assert re.search(f"Electricity: 4 sites saved {total.corrected_savings:,.0f} ± [^:]* over 365 days each.", text)
    assert "The electricity figure leaves out 1 site that could not be corrected." in text
    assert f"Electricity daily 5 {total.savings:,.0f}" in text.partition("before any correction")[2]


def test_a_listed_site_that_is_not_in_the_headline_has_no_share_of_it(results):
    assert set(results.rows("to_review").site_id) == {"early"}
    assert review_totals.shares(Results(results.database.connection)) == []


def test_adjustments_are_given_as_part_of_the_stated_figure(results, text):
    assert f"of the savings of {results.one('stated_savings', fuel='electricity').savings:,.0f} kWh, 5 are adj" in text


def test_the_opening_passes_on_doubts_about_the_comparison(results, text):
    assert len(results.rows("findings", code="small_pool"))
    assert "Take the correction with care: the comparison group is small" in text.partition("Next:")[0]


def test_the_funnel_comes_before_the_value_of_each_group(text):
    assert text.index("Sites enrolled") < text.index("What the savings are worth")


def test_a_short_period_does_not_hide_the_advice_to_claim_nothing(text):
    assert "Claim no saving where it cannot be told from zero. Run again when" in text


def test_a_statement_shows_its_correction_and_its_value(results, tmp_path):
    shown, row = written(results.database, tmp_path, statement="in1")[0], results.savings("in1")
    assert f"{row.corrected_savings:,.0f} Saved so far" in shown
    assert f"{row.savings:,.0f}" not in shown
    assert f"would have used {1 - row.corrected_counterfactual / row.counterfactual:.1%} less than its model" in shown
    assert f"At the rate “bill”, the saving comes to {row.corrected_savings / 2:,.0f} USD." in shown
    assert our_words(shown) == []


def test_a_typical_year_like_the_reported_one_is_corrected_alike(results):
    said = re.search(r"typical year's weather, the corrected savings are ([\d,]+) kWh", story(results, "in1"))
    assert int(said[1].replace(",", "")) == pytest.approx(results.savings("in1").corrected_savings, rel=0.01)


@pytest.mark.parametrize(("site", "why"), [("pool0", "there was no project here"), ("early", "too few places like")])
def test_the_statement_of_a_pool_site_or_an_uncorrected_one_says_why_it_has_no_figure(results, tmp_path, site, why):
    shown = written(results.database, tmp_path, statement=site)[0]
    assert why in shown
    assert " saved " not in shown.replace("you saved nothing", "")
    assert our_words(shown.replace(site, "")) == []


def test_a_site_with_no_correction_is_told_what_to_load(results, text):
    remedy = results.finding("early", "pool_too_small").remedy
    assert remedy.startswith("Load usage for more sites")
    assert all(
        remedy in " ".join(each.split()) for each in (text, str(results.summary), results.database.explain("early"))
    )


def test_two_hourly_methods_are_not_drawn_as_one_line():
    class Stored:
        def query(self, name):
            cell = {"fuel": "electricity", "unit": "kWh", "day_type": "weekday", "month": 1, "hour": 0, "savings": 1}
            rows = [cell | {"method": method, "basis": "standard"} for method in ("flexible_hourly", "hourly")]
            return rows + [row | {"month": None} for row in rows]

    for kind in ("load_shape", "load_map"):
        titles = [chart.title.partition(":")[0] for chart in charts.of_portfolios(Stored(), kind).values()]
        assert titles == ["Electricity, flexible hourly", "Electricity, hourly"]

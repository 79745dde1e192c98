"""What an analyst and a customer are told of a site, whatever became of it."""

import re
import subprocess
import sys

import pandas as pd
import pytest

from caltrack_duck import settings
from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.grid_events.window import REASONS
from tests.conftest import ROOT
from tests.support import synthetic
from tests.support.reading_reports import our_words, story, written
from tests.support.report_portfolio import noisy

pytestmark = pytest.mark.slow

FINDINGS = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def results():
    sites, weather = synthetic.Portfolio(), synthetic.day_temperatures()
    for station, gap in {"spring": ("2021-03-01", "2021-04-29"), "closed": ("2022-01-01", "2024-01-01")}.items():
        kept = weather.drop(weather[slice(*gap)].index)
        sites.add("weather", station_id=station, observed_at=kept.index, temperature_f=kept.to_numpy())
    sites.site("no usage", synthetic.daily().drop(range(100, 160)))
    sites.site("no weather", synthetic.daily(), station_id="spring")
    sites.site("neither", synthetic.daily().drop(range(200, 210)), station_id="spring")
    sites.site("no bills", synthetic.bills().drop([3, 4]))
    sites.site("no later weather", synthetic.bills(), station_id="closed")
    sites.site("no later usage", synthetic.daily(end="2022-01-01"))
    sites.site("no station", synthetic.daily(), station_id=None)
    sites.site("no date", synthetic.daily(), project=None)
    sites.site("no zone", synthetic.daily(), time_zone="Mars/Olympus_Mons")
    sites.site("no meter", None)
    sites.site("exporter", noisy(synthetic.daily(base=-80), 5), net_metered=True)
    sites.site("refused", noisy(synthetic.daily(), 6))
    sites.add("reviews", site_id="refused", decision="exclude", note="Ask Facilities about the_boiler")
    sites.site("saver", noisy(synthetic.daily(), 1).drop(range(400, 410)))
    sites.site("riser", noisy(synthetic.bills(cooling=0, saved=-0.2), 2), fuel="gas")
    sites.site("level", noisy(synthetic.daily(saved=0), 3))
    days = noisy(synthetic.daily(), 4)
    sites.site("stepped", days.assign(value=days.value + 25 * (days.start_time >= pd.Timestamp("2022-07-01"))))
    days = noisy(synthetic.daily(cooling=0), 7)
    sites.site("dead", days.assign(value=days.value * (days.start_time < pd.Timestamp("2022-10-01"))), fuel="gas")
    return sites.run()


def test_every_reason_has_a_remedy():
    """The manual lists every code, as another test makes sure."""
    statuses = re.findall(r"^\| `(\w+)` \| `\w+` \|", FINDINGS, re.MULTILINE)
    corrections = re.findall(r"^\| `(\w+)` \| warning \| (?:Likewise|.*no corrected savings)", FINDINGS, re.MULTILINE)
    sql = "".join(
        (ROOT / "sql" / "grid_events" / f"ct_event_{name}.sql").read_text() for name in ("sites", "site_savings")
    )
    events = {f"event_{reason}" for reason in [*REASONS[1:], *re.findall(r"(?:then|null,) '(\w+)'", sql)]}
    assert min(len(statuses), 7 * len(corrections), 4 * len(events)) >= 28
    assert {*statuses, *corrections, *events} - set(package_macros(settings.defaults()).remedies()) == set()


@pytest.mark.parametrize(
    ("site", "missing", "remedy", "needless"),
    [
        ("no usage", "Usage is missing for 60 days, from 2021-04-11 to 2021-06-09.", "Load the usage", "eather"),
        ("no weather", "Weather is missing for 60 days, from 2021-03-01 to 2021-04-29.", "station's weather", "sage"),
        (
            "neither",
            "2021-04-29. Usage is missing for 10 days, from 2021-07-20 to",
            "station_id. Load the usage",
            "bill",
        ),
        ("no bills", "No bill covers 61 days, from 2021-04-01 to 2021-05-31.", "Load the bills", "eather"),
        ("no later weather", "Weather is missing for 365 days, from 2022-01-01 to 2022-12-31.", "weather", "sage"),
        ("no later usage", "from 2022-01-01 on can be measured. Usage is missing", "Load the usage", "eather"),
        ("no station", "no weather station for 2021-01-01 to 2021-12-31.", "sites.station_id", "sage"),
    ],
)
def test_a_left_out_meter_is_told_what_is_missing_and_what_to_load(results, site, missing, remedy, needless):
    found = results.finding(site, results.savings(site).reason)
    assert missing in found.message
    assert remedy in found.remedy
    assert found.message.endswith(found.remedy)
    assert needless not in found.message


def test_explain_and_the_summary_give_the_same_remedies(results):
    assert results.finding("neither", "too_many_missing_days").message in story(results, "neither")
    assert results.rows("findings", severity="error").remedy.notna().all()
    shown = " ".join(str(results.summary).split())
    assert f"- exporter electricity: {results.finding('exporter', 'no_positive_usage').message}" in shown


def test_masked_bills_end_on_their_last_day(results):
    found = results.finding("no later weather", "days_without_temperature")
    assert (f"{found.first_date:%F}", f"{found.last_date:%F}") == ("2022-01-01", "2022-12-31")


NO_SAVING = {
    "no usage": "We have no meter readings from 11 April 2021 to 9 June 2021.",
    "no weather": "We have no weather from 1 March 2021 to 29 April 2021.",
    "no bills": "We have no bill from 1 April 2021 to 31 May 2021.",
    "no later usage": "we do not yet have both meter readings and weather",
    "no station": "we lack the local weather",
    "no date": "we have no date for a project",
    "no zone": "our records of this meter are incomplete",
    "no meter": "we have no meter readings",
    "exporter": "too irregular",
    "refused": "could not be relied on",
}


def test_the_cases_cover_every_status(results):
    statuses = results.rows("site_savings").set_index("site_id").status
    assert set(statuses.filter(NO_SAVING)) == set(re.findall(r"^\| `\w+` \| `(\w+)` \|", FINDINGS, re.MULTILINE))


@pytest.mark.parametrize("site", NO_SAVING)
def test_a_statement_says_plainly_that_no_saving_could_be_measured(results, tmp_path, site):
    shown = written(results.database, tmp_path, statement=site)[0]
    assert "No saving could be measured, because" in shown
    assert NO_SAVING[site] in shown.partition("For the engineer")[0]
    assert not re.search(r"saved \d|(kWh|therms) saved|Facilities", shown)
    assert our_words(shown) == []


@pytest.mark.parametrize(
    ("site", "headline", "phrase"),
    [
        ("saver", "kWh saved", "In the 355 days measured from 1 January 2022 to 31 December 2022, you used"),
        ("riser", "therms more used", "therms more than that, or"),
        ("level", "kWh", "we cannot be sure that your use changed at all"),
        ("stepped", "kWh more used", "the weather does not explain it"),
        ("dead", "therms saved", "have yet to be checked, so the figure may change"),
    ],
)
def test_a_statement_has_one_figure_in_plain_words(results, tmp_path, site, headline, phrase):
    shown = written(results.database, tmp_path, statement=site)[0]
    figure = re.search(rf"([\d,.]+) {headline}", shown)[1]
    assert float(figure.replace(",", "")) == pytest.approx(
        abs(results.one("stated_site_savings", site).savings), abs=0.5
    )
    assert re.search(f"{figure} (Saved|Extra use) so far", shown)
    assert re.search(f"this meter (saved|used) {figure} ± ", shown.partition("For the engineer")[2])
    assert phrase in shown
    assert our_words(shown) == []


def test_a_listed_meter_is_not_said_to_have_nothing_flagged(results):
    assert "flagged" not in story(results, "dead")


LIMITED = """
import resource, sys, warnings
resource.setrlimit(resource.RLIMIT_AS, (16 << 30, 16 << 30))
import caltrack_duck
from caltrack_duck.cli import main
with caltrack_duck.connect(sys.argv[1], read_only=True) as db:
    db.report("statement.html", statement="0103")
    try:
        db.chart("monthly").properties(title="Mine").save("chart.png")
    except caltrack_duck.CaltrackError as error:
        print(error)
sys.exit(main(["report", "--db", sys.argv[1]]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit")
def test_a_limit_on_addresses_costs_the_charts_and_not_the_process(demo_file, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", LIMITED, demo_file], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert "The chart was not saved." in done.stdout
    assert done.stderr.count("The page has its figures but no charts. Drawing charts reserves") == 2
    assert "kWh saved" in (tmp_path / "statement.html").read_text(encoding="utf-8")
    assert "This report has no charts" in (tmp_path / "report.html").read_text(encoding="utf-8")

"""What an analyst and a customer are told of a site, whatever became of it."""

import re

import pandas as pd
import pytest

from caltrack_duck import settings
from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.grid_events.window import REASONS
from tests.conftest import ROOT
from tests.support import synthetic
from tests.support.reading_reports import story
from tests.support.report_portfolio import noisy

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
    assert found.message in story(results, site)


def test_the_summary_gives_the_commonest_remedies(results):
    assert results.rows("findings", severity="error").remedy.notna().all()
    shown = " ".join(str(results.summary).split())
    assert f"- exporter electricity: {results.finding('exporter', 'no_positive_usage').message}" in shown


def test_masked_bills_end_on_their_last_day(results):
    found = results.finding("no later weather", "days_without_temperature")
    assert (f"{found.first_date:%F}", f"{found.last_date:%F}") == ("2022-01-01", "2022-12-31")

"""The pages of a run that has grid events and no project."""

import re

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.browser import opened
from tests.support.reading_reports import our_words, written
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow

HOURS = pd.date_range("2022-06-01", "2022-08-01", freq="h", inclusive="left")
# The kW that each participant sheds, for two hours.
EVENTS = {"2022-07-20": ("high", 0.5), "2022-07-27": ("low", -1.0)}
ZONES = {"shop": "Europe/Berlin"}


def inputs():
    sites, random = Portfolio(), np.random.default_rng(1)
    del sites.tables["projects"]
    shed = sum(kw * ((HOURS.normalize() == date) & HOURS.hour.isin([17, 18])) for date, (_, kw) in EVENTS.items())
    for name, program in {"a outside": None, "home": "peak", "shop": "peak"}.items():
        use = random.normal(2, 1e-6, len(HOURS)) - shed * bool(program)
        sites.site(
            name,
            pd.DataFrame({"start_time": HOURS, "value": use}),
            project=None,
            program=program,
            time_zone=ZONES.get(name, "UTC"),
        )
    sites.site("unread", pd.DataFrame({"start_time": HOURS[:100], "value": 1.0}), project=None, program="peak")
    for date, (price, _) in EVENTS.items():
        times = {"start_time": f"{date} 17:00", "end_time": f"{date} 19:00"}
        sites.add("grid_events", event_id=date, program="peak", price=price, **times)
    return sites


@pytest.fixture(scope="module")
def results():
    return inputs().run(event_baseline="5-of-5")


@pytest.fixture(scope="module")
def report(results, tmp_path_factory):
    return written(results.database, tmp_path_factory.mktemp("report"))


def column(data, name):
    values = data["meters"][name]
    return values if isinstance(values, list) else [values["levels"][code] for code in values["codes"]]


def test_the_opening_and_the_summary_do_not_net_opposite_events(results, report):
    opening = report[0].partition("Grid events")[0]
    assert "2 of 3 sites measured, in events from 2022-07-20 to 2022-07-27." in opening
    found = re.findall(r"In (.*?), the sites of peak (\w+) ([\d.]+) ± ", opening)
    assert [(which, verb, float(amount)) for which, verb, amount in found] == [
        ("1 event with price high", "saved", pytest.approx(2, abs=0.01)),
        ("1 event with price low", "used", pytest.approx(4, abs=0.01)),
    ]
    assert "Each ± is a 90% interval, measured on like days with no event." in opening
    assert "Next: Look into the 1 site that could not be measured" in opening
    assert re.findall(r"^  (peak.*?)  +\d event", str(results.summary), re.MULTILINE) == [
        "peak, price high",
        "peak, price low",
    ]


def test_the_table_of_sites_has_the_participants_and_their_events(report):
    _, data = report
    assert column(data, "site_id") == ["home", "home", "shop", "shop", "unread", "unread"]
    assert column(data, "group") == ["price high", "price low"] * 3
    assert column(data, "savings") == [pytest.approx(1, abs=0.02), pytest.approx(-2, abs=0.02)] * 2 + [None] * 2
    assert column(data, "reason") == [None] * 4 + ["no_readings"] * 2
    assert [site["id"] for site in data["sites"]] == ["home", "shop", "unread"]


def test_a_site_with_no_event_savings_is_told_what_to_load(results, report):
    remedy = "Load its usage for the hours of those events."
    assert results.finding("unread", "events_not_measured").message.endswith(f"2022-07-27: no readings. {remedy}")
    assert all(remedy in " ".join(each.split()) for each in (report[0], str(results.summary)))


def test_a_participant_is_not_told_to_add_a_project_or_named_for_an_unused_method(results, tmp_path):
    statements = {site: written(results.database, tmp_path, statement=site)[0] for site in ("home", "unread")}
    for shown in (*statements.values(), results.database.explain("home")):
        assert "Electricity, grid events" in shown
        assert not re.search("daily method|Left out|date for a project", shown)
    assert re.search(r"grid events 1.00 kWh saved, and 2.00 kWh more used", statements["home"])
    assert "No saving could be measured" in statements["unread"]
    assert our_words(statements["home"]) + our_words(statements["unread"]) == []


@pytest.mark.parametrize("width", [1280, 360])
def test_an_event_shows_its_shed(browser, results, tmp_path, width):
    """The two sites are two hours apart, and each sheds 0.5 of its 2 kW from 17:00 to 19:00."""
    results.database.report(tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html", width) as page:
        event = page.locator(".sketches figure").first
        assert re.search(
            r"price high Wed 20 Jul 2022, 17:00 to 19:00 Saved 2.00\d* ± .* Expected 8.00\d* kWh, metered 6.00\d* kWh: "
            r"a mean of 1.00 kW less. Called home, shop, unread, of which 2 measured.",
            " ".join(event.inner_text().split()),
        )
        expected, metered = (
            np.array([point.split(",") for point in line.get_attribute("points").split()], float)
            for line in event.locator("polyline").all()
        )
        assert event.locator("rect").get_attribute("width") == "50.0"
        assert (97 - metered[:, 1]) / (97 - expected[:, 1]) == pytest.approx([0.75] * 4 + [1] * 4, abs=0.01)
        event.get_by_role("link", name="shop").click()
        assert "In 1 grid event with price high it saved 1.00 kWh" in page.inner_text("#site")


def test_the_run_points_to_the_table_of_events(cli, tmp_path):
    with caltrack_duck.connect(tmp_path / "events.duckdb") as database:
        database.load(**inputs().frames())
    _, printed, _ = cli("run", "--db", tmp_path / "events.duckdb", "--event-baseline", "5-of-5")
    assert "start with stated_event_savings" in printed

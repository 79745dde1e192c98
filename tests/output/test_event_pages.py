"""The pages of a run that has grid events and no project."""

import re

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.reading_reports import written
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow

HOURS = pd.date_range("2022-06-01", "2022-08-01", freq="h", inclusive="left")
# The kW that each participant sheds, for two hours.
EVENTS = {"2022-07-20": ("high", 0.5), "2022-07-27": ("low", -1.0)}


def inputs():
    sites, random = Portfolio(), np.random.default_rng(1)
    del sites.tables["projects"]
    shed = sum(kw * ((HOURS.normalize() == date) & HOURS.hour.isin([17, 18])) for date, (_, kw) in EVENTS.items())
    for name, program in {"a outside": None, "home": "peak", "shop": "peak"}.items():
        use = random.normal(2, 0.001, len(HOURS)) - shed * bool(program)
        sites.site(name, pd.DataFrame({"start_time": HOURS, "value": use}), project=None, program=program)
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


def test_the_opening_concludes_and_shows_groups_that_cancel(report):
    opening = report[0].partition("Grid events")[0]
    assert "2 of 3 sites measured, in events from 2022-07-20 to 2022-07-27." in opening
    found = re.search(r"with price high they saved ([\d.]+) ± .* with price low they used ([\d.]+) ± ", opening)
    assert list(map(float, found.groups())) == pytest.approx([2, 4], abs=0.01)
    assert "Each ± is a 90% interval, measured on like days with no event." in opening
    assert "Next: Look into the 1 site that could not be measured" in opening


def test_the_table_of_sites_has_the_participants_and_their_events(report):
    _, data = report
    assert column(data, "site_id") == ["home", "shop", "unread"]
    assert column(data, "events") == [2, 2, 0]
    assert column(data, "savings") == [pytest.approx(-1, abs=0.02)] * 2 + [None]
    assert column(data, "reason") == [None, None, "no_readings"]
    assert [site["id"] for site in data["sites"]] == ["home", "shop", "unread"]


def test_a_participant_is_not_told_to_add_a_project_or_named_for_an_unused_method(results, tmp_path):
    for shown in (written(results.database, tmp_path, statement="home")[0], results.database.explain("home")):
        assert "Electricity, grid events" in shown
        assert "daily method" not in shown
        assert "Left out" not in shown


def test_the_run_points_to_the_table_of_events(cli, tmp_path):
    with caltrack_duck.connect(tmp_path / "events.duckdb") as database:
        database.load(**inputs().frames())
    _, printed, _ = cli("run", "--db", tmp_path / "events.duckdb", "--event-baseline", "5-of-5")
    assert "start with stated_event_savings" in printed

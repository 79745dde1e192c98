"""The other columns of projects serve as those of sites do, and the number of a row's load reaches no result."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError, sampling
from tests.support.synthetic import PROJECT, Portfolio, Results, daily

pytestmark = pytest.mark.slow

HOURS = pd.date_range("2022-06-01", "2022-09-01", freq="h", inclusive="left")
# Each project's site, contractor and claim. The site "own" has a contractor in sites too.
PROJECTS = [("a", "Acme", "1,000"), ("b", "Acme", "300"), ("b", "Acme", "200"), ("c", "Best", "500")]
PROJECTS += [("mixed", "Acme", None), ("mixed", "Best", None), ("own", "Acme", None)]
EVENTS = {
    "first": ("2022-08-10 16:00", "2022-08-10 19:00"),
    "second": ("2022-08-17 16:00-05:00", "2022-08-17 19:00-05:00"),
}


@pytest.fixture(scope="module")
def results():
    portfolio, database = Portfolio(), caltrack_duck.connect(threads=1)
    for site in ("a", "b", "c", "mixed", "own"):
        portfolio.site(site, daily(), project=None, contractor="Self" if site == "own" else None)
    for site, contractor, claim in PROJECTS:
        portfolio.add("projects", site_id=site, start_date=PROJECT, contractor=contractor, claim=claim, lot="north")
    for site, may, lot in [(f"pool {n}", n > 0, "north" if n < 4 else "south") for n in range(6)]:
        portfolio.site(site, daily(saved=0 if may and lot == "north" else 0.5), project=None, lot=lot)
        portfolio.add("projects", site_id=site, may=may)
    is_shed = HOURS.normalize().isin(pd.to_datetime(["2022-08-10", "2022-08-17"])) & HOURS.hour.isin([16, 17, 18])
    plant = pd.DataFrame({"start_time": HOURS, "value": np.where(is_shed, 40.0, 100.0)})
    portfolio.site("plant", plant, project=None, time_zone="America/Chicago")
    database.load(**portfolio.frames())
    database.load(projects=pd.DataFrame([{"site_id": "plant", "start_date": None, "program": "peak"}]))
    database.load(sites=pd.DataFrame([{"site_id": "later", "time_zone": "UTC"}]))
    for name, (start, end) in EVENTS.items():
        database.load(
            grid_events=pd.DataFrame([{"event_id": name, "start_time": start, "end_time": end, "program": "peak"}])
        )
    settings = {"comparison": "adjusted", "min_pool_sites": 3, "match_on": "lot", "pool_column": "may"}
    return Results(database, database.run(group_by="contractor", event_baseline="10-of-10", **settings))


def saved():
    return 0.1 * daily(PROJECT, saved=0).value.sum()


def test_results_are_grouped_and_matched_by_a_column_of_projects(results):
    groups = results.rows("stated_group_savings").fillna({"group_value": ""}).set_index("group_value")
    assert (groups.savings / saved()).to_dict() == pytest.approx({"Acme": 2, "Best": 1, "Self": 1, "": 1}, rel=1e-3)
    assert set(groups.basis) == {"corrected"}
    assert '"mixed"' in results.one("findings", code="conflicting_group").message


def test_the_claims_of_a_site_s_projects_add_up(results):
    with pytest.warns(UserWarning):
        found = sampling.realization_rate(results.database, "claim", stratum="contractor")
    assert (found.claimed_total, found.rate.estimate) == pytest.approx((2000, 3 * saved() / 2000), rel=1e-3)


def test_events_from_two_files_on_two_kinds_of_clock_are_one_season(results):
    assert results.rows("event_savings").savings.tolist() == pytest.approx([180, 180])
    assert results.rows("season_event_savings").group_column.isna().all()


def test_the_number_of_a_load_is_no_column_of_an_input(results):
    with pytest.raises(CaltrackError, match="no such column"):
        results.database.run(group_by="caltrack_load")
    assert "caltrack_load" not in sampling.draw("sites", n=2, seed=1, id="site_id", db=results.database).columns

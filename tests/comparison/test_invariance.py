"""No result depends on ids, on the order of rows or files, on the number of threads, or on a site that takes no part.

One seeded program has every feature on. Its disguise changes all those things at once, and must give the same tables.
"""

import os
import re

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from tests.support.synthetic import (
    Portfolio,
    assert_same_results,
    assert_same_tables,
    day_temperatures,
    in_order,
    result_tables,
    true_use,
)

pytestmark = pytest.mark.slow

SEED = int(os.environ.get("CALTRACK_SEED", "1"))
DAYS = day_temperatures("2020-09-01", "2022-08-01")
STARTS = ["2022-01-03", "2022-01-12", "2022-01-27", "2022-02-08", "2022-02-21"]
EVENTS = {"event_00": "2022-06-21", "event_01": "2022-07-07"}
SETTINGS = {"group_by": "sector", "match_on": "sector", "min_pool_sites": 5, "event_placebo_days": 5}
CORRECTED = ["stated_site_savings", "group_monthly_savings", "comparison_weights", "portfolio_event_savings"]


def building(random, kind, start):
    """Use that drifts, and falls by a tenth at `start`: by the day, in bills, or from May 2022 by the hour."""
    use = true_use(DAYS, *random.uniform([10, 0.5, 0], [40, 2, 2])) * np.where(DAYS.index >= (start or "2100"), 0.9, 1)
    use *= np.exp(random.normal(0, 0.004, len(use)).cumsum() + random.normal(0, 0.05, len(use)))
    if kind == "bills":
        reads = DAYS.index[random.integers(30) :: 30]
        totals = use.cumsum().shift(fill_value=0)[reads].diff()[1:].to_numpy()
        return pd.DataFrame({"start_time": reads[:-1], "end_time": reads[1:], "value": totals})
    if kind == "hours":
        hours = pd.date_range("2022-05-01", DAYS.index[-1], freq="h", inclusive="left")
        values = use[hours.normalize()].to_numpy() / 24 * random.normal(1, 0.1, len(hours))
        use = pd.concat([use[:"2022-04-30"], pd.Series(values, hours)])
    return pd.DataFrame({"start_time": use.index, "value": use.to_numpy()})


def program():
    portfolio, random = Portfolio(), np.random.default_rng(SEED)

    def site(usage, kind, start, sector):
        number, fuel = len(portfolio.tables["sites"]), "gas" if kind == "bills" else "electricity"
        usage, program = usage.assign(meter_id=f"meter_{number:02}"), "peak" if start and kind == "hours" else None
        portfolio.site(f"site_{number:02}", usage, fuel=fuel, project=start, sector=sector, program=program)

    for kind, participants, pool in (("hours", 3, 6), ("days", 3, 8), ("bills", 5, 12)):
        for number in range(participants + pool):
            start = STARTS[(number + len(kind)) % len(STARTS)] if number < participants else None
            site(building(random, kind, start), kind, start, "ab"[number % 2])
    # Twins until the projects begin are equally near to every participant.
    twin = building(random, "days", None)
    for later in random.uniform(0.8, 1.2, 6):
        site(twin.assign(value=twin.value * np.where(twin.start_time > "2022-03-01", later, 1)), "days", None, "a")
    for name, date in EVENTS.items():
        portfolio.add(
            "grid_events", event_id=name, program="peak", start_time=f"{date} 17:00", end_time=f"{date} 20:00"
        )
    for fuel, unit in (("electricity", "USD/kWh"), ("gas", "USD/therm")):
        portfolio.add("rates", name="price", fuel=fuel, start_time="2020-01-01", rate=0.2, unit=unit)
    return portfolio


def with_bystanders(portfolio):
    random = np.random.default_rng(SEED + 1)
    days, bills = building(random, "days", None), building(random, "bills", None)
    portfolio.site("bystander with no usage", None, project=("2022-01-06", "2022-04-01"), sector="a")
    portfolio.site("bystander in another month", None, project="2022-04-06", sector="c")
    portfolio.site("bystander with nothing", None, project=None, sector="b")
    portfolio.site("bystander too new", days[330:], project="2022-01-20", sector="a")
    portfolio.site("bystander billed", bills[9:], fuel="gas", project="2022-02-02", sector="a")
    portfolio.site("bystander too new to pool", days[330:], project=None, sector="b")
    portfolio.site("bystander with no weather", days, project="2022-02-15", station_id="none", sector="a")
    return portfolio


def renamed(frame, names):
    def rename(cell):
        return re.sub(r"(site|meter|event)_\d\d", lambda old: names[old[0]], cell) if isinstance(cell, str) else cell

    texts = [name for name in frame if frame[name].dtype.kind in "OT" and frame[name].count()]
    return frame.assign(**{name: frame[name].map(rename).astype(frame[name].dtype) for name in texts})


@pytest.fixture(scope="module")
def databases():
    random = np.random.default_rng(SEED)
    names = {
        f"{kind}_{old:02}": f"{kind}_{new:02}"
        for kind in ("site", "meter", "event")
        for old, new in enumerate(range(99, -1, -1) if kind == "event" else random.permutation(100))
    }
    disguised = {}
    for name, frames in with_bystanders(program()).frames().items():
        parts = [renamed(frame, names).sample(frac=1, random_state=random) for frame in frames]
        disguised[name] = [half for part in parts[::-1] for half in (part[::2], part[1::2]) if len(half)]
    with caltrack_duck.connect(threads=1) as plain, caltrack_duck.connect(threads=4) as other:
        plain.load(**program().frames())
        other.load(**disguised)
        for database in (plain, other):
            database.run(comparison="adjusted", backtest=True, backtest_years=1, method=["auto", "billing"], **SETTINGS)
        yield plain, other, names


def assert_alike(found, expected, names):
    assert_same_tables(taking_part(found), taking_part({name: renamed(rows, names) for name, rows in expected.items()}))
    assert expected["stated_site_savings"].basis.tolist() == ["corrected"] * 11
    assert expected["comparison_weights"].borrowed_date.nunique() == len(STARTS)
    assert expected["portfolio_event_savings"].corrected_savings.count() > 0


def taking_part(tables):
    """Bystanders have rows of their own, which say why they have no result, and they count as lost."""
    for name, rows in tables.items():
        is_theirs = rows.get("site_id", pd.Series("", rows.index)).astype(str).str.startswith("bystander")
        is_theirs |= rows.code == "uneven_attrition" if name == "findings" else False
        kept = rows[~is_theirs].dropna(axis=1, how="all")
        tables[name] = in_order(kept.astype(dict.fromkeys(kept.select_dtypes(["integer", "boolean"]), float)))
    return tables


def test_a_disguised_program_has_the_same_results(databases):
    plain, other, names = databases
    assert_alike(result_tables(other.connection), result_tables(plain.connection), names)


@pytest.mark.trial
@pytest.mark.parametrize("comparison", ["matched", "stratified", "all"])
def test_and_so_by_every_choice(databases, comparison):
    *both, names = databases
    for database in both:
        database.run(comparison=comparison, **SETTINGS)
    expected, found = ({name: database.sql(f"from {name}").df() for name in CORRECTED} for database in both)
    assert_alike(found, expected, names)


def test_a_borrowed_date_stays_as_months_arrive(databases):
    earlier = program()
    earlier.tables["usage"] = [rows[rows.start_time < "2022-05-01"] for rows in earlier.tables["usage"]]
    del earlier.tables["grid_events"], earlier.tables["rates"]
    dates = "(select site_id, cohort, borrowed_date from comparison_weights where method = 'daily' or fuel = 'gas')"
    assert_same_results(earlier.run(comparison="all").database.connection, databases[0].connection, [dates])

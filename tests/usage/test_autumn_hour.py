"""The repeated autumn hour is read alike, whichever way the same rows come in."""

import pandas as pd
import pytest

import caltrack_duck
from tests.support.synthetic import Portfolio, Results

pytestmark = pytest.mark.slow

ZONES = {"America/Chicago": "2021-11-07", "Europe/London": "2021-10-31"}
# The wall-clock hours of the change day's 25 readings, in the order in which they were taken.
LABELS = {"usual": [0, 1, 1, *range(2, 24)], "late": [0, 1, 2, *range(2, 24)]}
ORDERS = {
    "oldest first": lambda rows: rows,
    "newest first": lambda rows: rows[::-1],
    "midnight last": lambda rows: pd.concat([rows[1:], rows[:1]]),
}
WAYS = ("frame", "frame in a zone", "file", "file in a zone")
CASES = [(zone, label, order, way) for zone in ZONES for label in LABELS for order in ORDERS for way in WAYS]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, portfolio = tmp_path_factory.mktemp("autumn"), Portfolio()
    given = {(zone, way): [] for zone in ZONES for way in WAYS}
    for case in CASES:
        zone, label, order, way = case
        portfolio.site(" ".join(case), None, time_zone=zone)
        times = pd.Timestamp(ZONES[zone]) + pd.to_timedelta(LABELS[label], "h")
        rows = pd.DataFrame({"site_id": " ".join(case), "start_time": times, "value": range(1, 26)})
        given[zone, way].append(ORDERS[order](rows).assign(fuel="electricity"))
    with caltrack_duck.connect() as database:
        database.load(**{name: frames for name, frames in portfolio.frames().items() if frames})
        for number, ((zone, way), frames) in enumerate(given.items()):
            usage = pd.concat(frames, ignore_index=True)
            if way.startswith("file"):
                usage.to_csv(folder / f"{number}.csv", index=False, date_format="%b %d %Y %I:%M %p")
                usage = folder / f"{number}.csv"
            database.load(usage=usage, time_zone=zone if way.endswith("zone") else None)
        yield Results(database, database.run())


def test_every_reading_counts_once(results):
    days = results.database.sql("select site_id, sum(observed) from baseline_periods group by site_id").fetchall()
    assert dict(days) == {" ".join(case): sum(range(1, 26)) for case in CASES}


def test_a_late_label_is_reported(results):
    assert results.finding("Europe/London late newest first frame", "late_autumn_hour").value == 1
    assert "late_autumn_hour" not in results.codes("Europe/London usual newest first frame")

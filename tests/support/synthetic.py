"""Builds small portfolios whose right answers are known, and reads their results.

A run costs about a second however few sites it has, so a test module puts all its cases in one portfolio,
a site each, and runs it once in a module-scoped fixture.
"""

from functools import cache
from unittest import mock

import numpy as np
import pandas as pd

import caltrack_duck
from caltrack_duck.dbt_package import schemas

# With the default project, the baseline is 2021 and the reporting period is 2022.
PROJECT = "2022-01-01"
FIRST_DAY, END_DAY = "2021-01-01", "2023-01-01"


def day_temperatures(start="2019-12-01", end="2023-02-01"):
    """A temperature in °F for each date; the same date always has the same one."""
    days = pd.date_range(start, end, inclusive="left")
    number = (days - pd.Timestamp("2000-01-01")).days.to_numpy()
    return pd.Series(np.round(56 - 24 * np.cos(2 * np.pi * (number - 15) / 365.25) + 6 * np.sin(number * 1.7), 2), days)


def true_use(temperature_f, base=20.0, heating=1.5, cooling=2.0):
    """A day's use by a building that heats below 55 °F and cools above 68 °F."""
    return base + heating * np.maximum(55 - temperature_f, 0) + cooling * np.maximum(temperature_f - 68, 0)


def daily(start=FIRST_DAY, end=END_DAY, saved=0.1, **building):
    """Noiseless daily readings that fall by the share `saved` at PROJECT."""
    use = true_use(day_temperatures(start, end), **building)
    return pd.DataFrame(
        {"start_time": use.index, "value": use.to_numpy() * np.where(use.index < PROJECT, 1, 1 - saved)}
    )


def intervals(zone="UTC", freq="h", **options):
    """The same energy as `daily`, spread evenly over each local day's intervals, and stamped as instants."""
    days = daily(**options).set_index("start_time").value
    stamps = pd.date_range(days.index[0], days.index[-1] + pd.Timedelta(days=1), freq=freq, tz=zone, inclusive="left")
    dates = pd.Series(stamps.tz_localize(None).normalize())
    return pd.DataFrame({"start_time": stamps, "value": dates.map(days) / dates.map(dates.value_counts())})


def bills(reads=None, **options):
    """The same energy as `daily`, summed between read dates; by default, calendar months."""
    reads = pd.DatetimeIndex(pd.date_range(FIRST_DAY, END_DAY, freq="MS") if reads is None else reads)
    days = daily(reads[0], reads[-1], **options)
    totals = days.value.groupby(reads.searchsorted(days.start_time, side="right")).sum()
    return pd.DataFrame({"start_time": reads[:-1], "end_time": reads[1:], "value": totals.to_numpy()})


@cache
def _without_columns(entries=schemas.result_entries):
    return {name: entry | {"columns": []} for name, entry in entries().items()}


def no_column_comments():
    """Describing 800 columns takes a seventh of a small run. The demo's tests check those comments."""
    return mock.patch.object(schemas, "result_entries", _without_columns)


class Portfolio:
    """Station "daily" has `day_temperatures`, which suit a site in any time zone."""

    def __init__(self):
        self.tables = {"sites": [], "projects": [], "usage": [], "weather": []}
        temperatures = day_temperatures()
        self.add("weather", station_id="daily", observed_at=temperatures.index, temperature_f=temperatures.to_numpy())

    def add(self, table, frame=None, **columns):
        """Add rows to any input table: a frame with more columns, or one built from the columns."""
        if frame is None:
            is_one_row = all(np.ndim(value) == 0 for value in columns.values())
            frame, columns = pd.DataFrame([columns] if is_one_row else columns), {}
        self.tables.setdefault(table, []).append(frame.assign(**columns))

    def site(self, site_id, usage, *, fuel="electricity", project=PROJECT, **site):
        """Add a site with one meter. `project` is a date, a (start, end) pair or None."""
        self.add("sites", **{"site_id": site_id, "time_zone": "UTC", "station_id": "daily"} | site)
        if project is not None:
            start, end = project if isinstance(project, tuple) else (project, project)
            self.add("projects", site_id=site_id, start_date=start, end_date=end)
        if usage is not None:
            self.add("usage", usage, site_id=site_id, fuel=fuel)

    def frames(self):
        """Each table as few frames as possible: those whose times have the same type are joined."""
        tables = {}
        for name, frames in self.tables.items():
            kinds = {}
            for frame in frames:
                instants = {c: frame[c].dt.tz_convert("UTC") for c in frame.select_dtypes("datetimetz")}
                times = [c for c in ("start_time", "observed_at") if c in frame]
                kind = tuple((c in instants, frame[c].dtype.kind == "M") for c in times)
                kinds.setdefault(kind, []).append(frame.assign(**instants))
            tables[name] = [pd.concat(group, ignore_index=True) for group in kinds.values()]
        return tables

    def run(self, **settings):
        database = caltrack_duck.connect()
        database.load(**self.frames())
        with no_column_comments():
            return Results(database, database.run(**settings))


class Results:
    def __init__(self, database, summary=None):
        self.database, self.summary = database, summary

    def rows(self, table, site_id=None, **where):
        """The table's rows whose columns equal the given values."""
        where |= {} if site_id is None else {"site_id": site_id}
        condition = " and ".join(f"{column} = ?" for column in where) or "true"
        return self.database.connection.execute(f"from {table} where {condition}", list(where.values())).df()

    def one(self, table, site_id=None, **where):
        rows = self.rows(table, site_id, **where)
        assert len(rows) == 1, f"{table} has {len(rows)} rows for {site_id} {where}"
        return rows.iloc[0]

    def savings(self, site_id, **where):
        return self.one("site_savings", site_id, **where)

    def model(self, site_id, **where):
        return self.one("baseline_models", site_id, **where)

    def periods(self, site_id, **where):
        return self.rows("period_savings", site_id, **where).set_index("local_date").sort_index()

    def finding(self, site_id, code, **where):
        return self.one("findings", site_id, code=code, **where)

    def codes(self, site_id):
        return set(self.rows("findings", site_id).code)


def result_tables(connection, but=("runs", "restatements", "stated_history")):
    """Every result table as a frame, with its rows in an order that does not depend on how they were made."""
    inputs = {name for (name,) in connection.sql("select input_table from caltrack_meta.loads").fetchall()}
    tables = {}
    for (name,) in connection.sql(
        "select table_name from information_schema.tables where table_schema = 'main'"
    ).fetchall():
        if name not in inputs and name not in but:
            tables[name] = sorted_table(connection, name)
    return tables


def sorted_table(connection, name):
    return in_order(connection.sql(f"from {name}").df())


def in_order(frame):
    rounded = frame.apply(lambda column: column.astype("float32") if column.dtype == "float64" else column)
    keys = sorted(frame.columns, key=lambda column: frame[column].dtype == "float64")
    return frame.loc[rounded.astype(str).sort_values(keys).index].reset_index(drop=True)


def assert_same_tables(tables, expected):
    """Equal but for the last digits, which depend on the order of a sum."""
    assert tables.keys() == expected.keys()
    for name, frame in expected.items():
        pd.testing.assert_frame_equal(tables[name], frame, rtol=1e-9, atol=1e-7, obj=name)


def assert_same_results(connection, expected, names):
    """These tables or queries are the same in two databases."""
    assert_same_tables(*({name: sorted_table(side, name) for name in names} for side in (connection, expected)))

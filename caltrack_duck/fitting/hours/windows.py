"""Lays each analysis's usage and temperatures out on the hours of its two windows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.grouping import Columns, groups
from caltrack_duck.fitting.hours.series import NO_HOURS, Series, Store
from caltrack_duck.fitting.hours.sums import MONTHS, WEEK_HOURS, Hours, run_starts

# In which the analyses are read.
ORDER = "usage_series, analysis_key"


@dataclass(frozen=True)
class Analysis:
    window: dict[str, Any]  # its row of ct_hour_windows
    calendar: Columns  # its zone's rows of ct_zone_hours
    usage: Series
    weather: Series

    def within(self, column: str) -> list[NDArray[Any]]:
        """Return a calendar column over the baseline, and over the reporting period."""
        origin = self.calendar["hour_number"][0]
        return [self.calendar[column][first - origin : end - origin] for first, end in self.window["spans"]]


@dataclass(frozen=True)
class Batch:
    """Every hour of some analyses' windows, in order of analysis and time."""

    keys: Ints  # by analysis
    hours: Hours  # usage is NaN on non-routine days too
    is_baseline: Bools
    is_shown: Bools  # a reporting hour of an analysis that the results show, unlike a placebo
    is_non_routine: Bools
    is_usage_filled: Bools
    is_interpolated: Bools
    hour_number: Ints
    day_number: Ints

    @cached_property
    def day_starts(self) -> Ints:
        return run_starts(self.hours.month, self.day_number)


def read(
    windows: duckdb.DuckDBPyRelation,
    zone_hours: duckdb.DuckDBPyRelation,
    values: duckdb.DuckDBPyRelation,
    lead_hours: int = 0,
) -> Iterator[Analysis]:
    """Return every analysis, with its series from `lead_hours` before its windows. The connection is left free."""
    calendars = dict(groups(zone_hours.order("zone_key, hour_number").to_arrow_reader(250_000), "zone_key"))
    listed = windows.order(ORDER).to_arrow_table()
    # A feed's meters come one after another.
    series = lru_cache(maxsize=2)(stored(values, listed, ["weather_series", "usage_series"], lead_hours).__getitem__)
    return (
        Analysis(row, calendars[row["zone_key"]], series(row["usage_series"]), series(row["weather_series"]))
        for chunk in listed.to_batches(1000)
        for row in chunk.to_pylist()
    )


def stored(values: duckdb.DuckDBPyRelation, windows: pa.Table, keys: Sequence[str], lead_hours: int = 0) -> Store:
    """Return the series that the windows name in the columns `keys`."""
    spans = np.array(windows["spans"].to_pylist(), np.int64).reshape(-1, 2) - [lead_hours, 0]
    named = np.concatenate([np.asarray(windows[key]).repeat(2) for key in keys])
    return Store(values, named, np.tile(spans, (len(keys), 1)))


def blank_analysis() -> Analysis:
    """One hour with nothing in it. Its rows give the table its types even when there is nothing to fit."""
    calendar = {name: np.ones(1, dtype=np.int32) for name in ("hour_number", "day_number", "month", "hour_of_week")}
    window = {"analysis_key": 0, "spans": [[1, 2], [2, 2]], "non_routine_days": None, "is_reported": True}
    return Analysis(window, calendar, NO_HOURS, NO_HOURS)


def lay_out(analyses: Sequence[Analysis]) -> Batch:
    def calendar(name: str) -> NDArray[Any]:
        return np.concatenate([part for each in analyses for part in each.within(name)])

    spans = [span for each in analyses for span in each.window["spans"]]
    lengths = np.array([end - first for first, end in spans])
    edges = np.concatenate([[0], lengths.cumsum()])
    day_number = calendar("day_number")
    is_non_routine = np.zeros(edges[-1], dtype=bool)
    for each, (start, stop) in zip(analyses, pairwise(edges[::2]), strict=True):
        if each.window["non_routine_days"]:
            is_non_routine[start:stop] = np.isin(day_number[start:stop], each.window["non_routine_days"])
    usage, is_usage_filled = _cut([each.usage for each in analyses], spans, edges)
    temperature_f, is_interpolated = _cut([each.weather for each in analyses], spans, edges)
    usage[is_non_routine] = np.nan
    month = np.repeat(np.arange(len(spans)) // 2 * MONTHS - 1, lengths) + calendar("month")
    return Batch(
        keys=np.array([each.window["analysis_key"] for each in analyses]),
        hours=Hours(len(analyses), month, month * WEEK_HOURS + calendar("hour_of_week"), temperature_f, usage),
        is_baseline=np.repeat(np.arange(len(spans)) % 2 == 0, lengths),
        is_shown=np.repeat([flag for each in analyses for flag in (False, each.window["is_reported"])], lengths),
        is_non_routine=is_non_routine,
        is_usage_filled=is_usage_filled,
        is_interpolated=is_interpolated,
        hour_number=calendar("hour_number"),
        day_number=day_number,
    )


def _cut(series: Sequence[Series], spans: Sequence[list[int]], edges: Ints) -> tuple[Floats, Bools]:
    """Return the values and flags of each series' two spans, end to end. A span may reach beyond its series."""
    values, is_filled = np.full(edges[-1], np.nan), np.zeros(edges[-1], dtype=bool)
    for index, (first, end) in enumerate(spans):
        source = series[index // 2]
        skipped = max(source.first_hour - first, 0)
        known = slice(max(first - source.first_hour, 0), max(end - source.first_hour, 0))
        start, length = edges[index] + skipped, len(source.values[known])
        values[start : start + length] = source.values[known]
        is_filled[start : start + length] = source.is_filled[known]
    return values, is_filled

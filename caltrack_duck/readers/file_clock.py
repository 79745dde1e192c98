"""Applies what is known of a file's clock: its time zone, and whether its times mark ends."""

import pandas as pd

from caltrack_duck.readers import clocks, end_stamps
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind


def place(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if rows.empty:
        return rows
    if context.table.name == "usage":
        return _place_usage(rows, context)
    if context.table.name == "weather":
        return _place_weather(rows, context)
    if context.table.is_switch and (zone := context.options.time_zone):
        return _place_schedule(rows, zone, context)
    return rows


def _place_schedule(rows: pd.DataFrame, zone: str, context: Context) -> pd.DataFrame:
    """Grid events and rates, which would otherwise be on each site's clock."""
    series = rows.groupby([name for name in (context.table.key, "fuel") if name in rows], dropna=False).ngroup()
    placed = rows.copy()
    for name in rows.columns.intersection(context.table.of_kind(Kind.TIME)):
        if clocks.is_wall_clock(rows[name]):
            context.time_zone, placed[name] = zone, clocks.instants(rows[name], series, zone, context)
        elif rows[name].dtype.kind != "M":
            context.warn(f"Times without an offset are left on each site's clock, and not placed in {zone}.")
    if "start_time" not in rows or not clocks.is_wall_clock(rows.start_time):
        return placed
    is_skipped = placed.start_time.dt.tz_convert(zone).dt.tz_localize(None) > rows.start_time
    if (is_idle := is_skipped & pd.concat([series, placed.start_time], axis=1).duplicated(keep=False)).any():
        context.note("Rows for the hour that the clocks skip in spring were left out.")
    return placed[~is_idle]


def _place_usage(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if context.marks_ends:
        starts, ends = end_stamps.starts(rows, "end_time", context)
        rows = rows.assign(start_time=starts, end_time=ends)
    zone = context.zone
    if zone is None:
        return rows
    if not all(clocks.is_wall_clock(rows[name]) for name in ("start_time", "end_time") if name in rows):
        if rows.start_time.dtype.kind != "M":
            context.warn(f"Times without an offset are left on their site's clock, and not placed in {zone}.")
        return rows
    context.time_zone = zone
    placed = {"start_time": clocks.instants(rows.start_time, clocks.series_numbers(rows), zone, context)}
    if "end_time" in rows:
        placed["end_time"] = clocks.end_instants(rows.end_time, rows.start_time, placed["start_time"], zone)
    return rows.assign(**placed)


def _place_weather(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if context.marks_ends:
        starts, ends = end_stamps.starts(rows, "observed_at", context)
        rows = rows.assign(observed_at=starts.fillna(ends))
    times, zone = rows.observed_at, context.zone
    # Dates alone are daily means, which belong to their day in any zone.
    if zone is None or not clocks.is_wall_clock(times) or (times == times.dt.normalize()).all():
        return rows
    context.time_zone = zone
    return rows.assign(observed_at=clocks.instants(times, clocks.series_numbers(rows), zone, context))

"""Applies what is known of a file's clock: its time zone, and whether its times mark ends."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import clocks
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.energy.readings import METER, groups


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
        starts, ends = _from_ends(rows, "end_time", context)
        rows = rows.assign(start_time=starts, end_time=ends)
    zone = context.zone
    if zone is None:
        return rows
    if not all(clocks.is_wall_clock(rows[name]) for name in ("start_time", "end_time") if name in rows):
        if rows.start_time.dtype.kind != "M":
            context.warn(f"Times without an offset are left on their site's clock, and not placed in {zone}.")
        return rows
    context.time_zone = zone
    placed = {"start_time": clocks.instants(rows.start_time, groups(rows, "station_id", *METER), zone, context)}
    if "end_time" in rows:
        placed["end_time"] = clocks.end_instants(rows.end_time, rows.start_time, placed["start_time"], zone)
    return rows.assign(**placed)


def _place_weather(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if context.marks_ends:
        starts, ends = _from_ends(rows, "observed_at", context)
        rows = rows.assign(observed_at=starts.fillna(ends))
    times, zone = rows.observed_at, context.zone
    # Dates alone are daily means, which belong to their day in any zone.
    if zone is None or not clocks.is_wall_clock(times) or (times == times.dt.normalize()).all():
        return rows
    context.time_zone = zone
    return rows.assign(observed_at=clocks.instants(times, groups(rows, "station_id", *METER), zone, context))


def _from_ends(rows: pd.DataFrame, column: str, context: Context) -> tuple[pd.Series, pd.Series]:
    """Return each interval's start and end. A bill's start is left to sql/, which takes the read before."""
    ends, series = rows[column], groups(rows, "station_id", *METER)
    if ends.dtype.kind != "M":
        raise CaltrackError("Times that mark ends must all be real dates, and all have an offset or none. Mend them.")
    spans = lengths(ends, series)
    # Lengths across a clock change need the zone.
    if clocks.is_wall_clock(ends) and (spans < clocks.DAY / 2).any():
        if (zones := clocks.row_zones(rows.get("site_id"), rows.index, context)) is None:
            context.warn(f"An hour may be misplaced when the clocks change. {context.remedy('time_zone', 'ZONE')}.")
        else:
            placed = [clocks.instants(part, series[part.index], zone, context) for zone, part in ends.groupby(zones)]
            ends = pd.concat(placed).reindex(ends.index)
            spans = lengths(ends, series)
    context.note("Each time marks the end of its interval.")
    return (ends - spans).where(spans < clocks.SHORTEST_BILL), ends


def lengths(ends: pd.Series, series: pd.Series) -> pd.Series:
    """Return the time since the reading before, unless that is a hole: then the length of the intervals around it."""
    stamps = pd.DataFrame({"series": series, "end": ends})
    distinct = stamps.dropna().drop_duplicates().sort_values(["series", "end"])
    gaps = distinct.groupby("series").end.diff()
    by_series = gaps.groupby(distinct.series)
    is_regular = (gaps == by_series.shift(1)) | (gaps == by_series.shift(-1))
    # Every other reading may be missing for a while. A meter whose interval changes does not change back so soon.
    usual = by_series.transform(lambda each: each.mode().min())
    is_usual = (gaps == usual).groupby(distinct.series)
    is_between = is_usual.cummax() & (is_usual.cumsum() < is_usual.transform("sum"))
    is_brief = gaps.groupby((gaps != by_series.shift(1)).cumsum()).transform("sum") < 7 * clocks.DAY
    is_regular &= ~(is_between & is_brief & (gaps >= 2 * usual))
    around = gaps.where(is_regular).groupby(distinct.series).bfill().groupby(distinct.series).ffill()
    around = around.fillna(by_series.transform("min"))
    # Local days last 23 to 25 hours, and a first reading after a hole is as long as the next.
    is_own = (gaps < around + 2 * clocks.HOUR) & (around > clocks.DAY / 2) | (gaps < around)
    distinct["length"] = gaps.where(is_own, around)
    return stamps.merge(distinct, how="left", on=["series", "end"])["length"].set_axis(ends.index)

"""Turns times that mark the ends of intervals into their starts."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import clocks
from caltrack_duck.readers.context import Context


def starts(rows: pd.DataFrame, column: str, context: Context) -> tuple[pd.Series, pd.Series]:
    """Return each interval's start and end. A bill's start is left to sql/, which takes the read before."""
    ends, series = rows[column], clocks.series_numbers(rows)
    if ends.dtype.kind != "M":
        raise CaltrackError("Times that mark ends must all be real dates, and all have an offset or none. Mend them.")
    spans = lengths(ends, series)
    if clocks.is_wall_clock(ends) and (spans < clocks.DAY / 2).any() and (zones := _zones(rows, context)) is not None:
        placed = [clocks.instants(ends[zones == zone], series[zones == zone], zone, context) for zone in zones.unique()]
        ends = pd.concat(placed).reindex(ends.index)
        spans = lengths(ends, series)
    context.note("Each time marks the end of its interval.")
    return (ends - spans).where(spans < clocks.SHORTEST_BILL), ends


def _zones(rows: pd.DataFrame, context: Context) -> pd.Series | None:
    """Lengths across a clock change need the zone."""
    zones = clocks.row_zones(rows.get("site_id"), rows.index, context)
    if zones is not None:
        return zones
    context.warn(f"An hour may be misplaced when the clocks change. {context.remedy('time_zone', 'ZONE')}.")
    return None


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

"""Places wall-clock times in a time zone given with the file, with the macros that sql/ uses in a site's own zone."""

import numpy as np
import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import literal
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.history.macros import macros
from caltrack_duck.readers.options import find_zone
from caltrack_duck.storage.connection import IN_MEMORY, open_database

SECOND = pd.Timedelta(seconds=1)
HOUR = pd.Timedelta(hours=1)
DAY = pd.Timedelta(days=1)
# As in sql/staging: two days, less the hour that a clock change can take.
SHORTEST_BILL = 47 * HOUR

_LAST_DAY = 60_000
_NOTES = {
    "is_standard_time": "The times show 24 hours on the days the clocks change, so they are standard time all year.",
    "is_late_label": "The file labels the repeated autumn hour an hour late.",
}


def row_zones(site_ids: pd.Series | None, index: pd.Index, context: Context) -> pd.Series | None:
    """Return each row's zone, if it is known. A site with none gets no result, whichever it is given here."""
    if context.zone:
        return pd.Series(context.zone, index)
    known = {site: find_zone(zone) for site, zone in context.known.site_zones.items()}
    if zone := known.get(context.options.site or ""):
        return pd.Series(zone, index)
    if site_ids is not None and (zones := site_ids.map(known)).notna().any():
        return zones.fillna("UTC")
    shared = set(known.values()) - {None}
    return pd.Series(shared.pop(), index) if site_ids is None and len(shared) == 1 else None


def standard_offset(year: int, context: Context) -> pd.Timedelta:
    """Return how far local standard time is ahead of UTC, in the zone given or else in that of the sites."""
    if given := context.options.time_zone:
        return standard_offset_of(given, year)
    zones = {zone for name in context.known.site_zones.values() if (zone := find_zone(name))}
    offsets, remedy = {standard_offset_of(zone, year) for zone in zones}, context.remedy("time_zone", "ZONE")
    if len(offsets) != 1:
        raise CaltrackError(f"Its times are local standard time, and the file does not say where. {remedy}.")
    context.warn(f"The file's standard time was taken to be that of the sites. Is it not? {remedy}.")
    return offsets.pop()


def standard_offset_of(zone: str, year: int) -> pd.Timedelta:
    return pd.Timedelta(min(pd.Timestamp(year, month, 1, 12, tz=zone).utcoffset() for month in (1, 7)))


def is_wall_clock(times: pd.Series) -> bool:
    return isinstance(times.dtype, np.dtype) and times.dtype.kind == "M"


def instants(times: pd.Series, series: pd.Series, zone: str, context: Context) -> pd.Series:
    """A time outside the years that sql/ can place is left as it is, to be left out there."""
    seconds = (times - pd.Timestamp(0)) // SECOND
    known = seconds.between(0, _LAST_DAY * 86400).to_numpy()
    stamps = pd.DataFrame({"series": series.to_numpy(), "row_order": range(len(times)), "stamp": seconds.to_numpy()})
    stamps, shifts = stamps[known].astype("int64"), np.zeros(len(times), dtype="timedelta64[s]")
    if len(stamps):
        days = stamps.stamp.min() // 86400, stamps.stamp.max() // 86400
        # A year on either side shows which offset is the standard one.
        span = max(days[0] - 366, 0), days[1] + 366
        query = macros().utc_shifts("given", literal(zone), *span, may_be_standard=not context.table.is_switch)
        with open_database(IN_MEMORY) as connection:
            placed = connection.register("given", stamps).sql(query).fetchnumpy()
        shifts[placed["row_order"]] = np.asarray(placed["shift"])
        for column, note in _NOTES.items():
            if np.any(placed[column]):
                context.note(note)
    return (times + shifts).dt.tz_localize("UTC")


def end_instants(ends: pd.Series, starts: pd.Series, placed_starts: pd.Series, zone: str) -> pd.Series:
    """Files label the end of an interval at a clock change in several ways. Take the first that follows its start."""
    first, second = _passes(ends, zone)
    length = ends - starts
    placed = first.mask(first <= placed_starts, second)
    is_short = (length > pd.Timedelta(0)) & (length < DAY / 2)
    is_across_spring = (placed > placed_starts) & (placed - placed_starts < length) & (length > HOUR)
    return placed.mask(is_short & ~is_across_spring, placed_starts + length)


def _passes(times: pd.Series, zone: str) -> tuple[pd.Series, pd.Series]:
    """Return the earlier and later instants that each time can mean. A skipped time moves forward."""
    one, other = (
        times.dt.tz_localize(zone, ambiguous=np.full(len(times), is_dst), nonexistent=HOUR).dt.tz_convert("UTC")
        for is_dst in (True, False)
    )
    return one.mask(other < one, other), other.mask(other < one, one)

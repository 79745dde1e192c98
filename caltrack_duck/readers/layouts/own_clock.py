"""Applies the clock that a file names, in a heading, a column or a line above the header. It outranks the user's."""

import pandas as pd

from caltrack_duck.readers import clocks
from caltrack_duck.readers.cells import times
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.spellings import DAY
from caltrack_duck.readers.cells.zones import LOCAL_STANDARD, Clock, clock_in
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.layouts import day_parts
from caltrack_duck.readers.layouts.sections import Section


def apply(moments: pd.DataFrame, roles: list[str], section: Section, context: Context) -> pd.DataFrame:
    """`roles` are the columns that the times came from. A date alone belongs to its day on any clock."""
    in_headings = [clock for role in roles if (clock := section.roles.clock(role)) is not None]
    is_utc_usage = context.table.name == "usage" and Clock(0) in in_headings
    if not (moments.clock.notna().any() or is_utc_usage or any(each.slots for each in section.roles.quantities)):
        return moments
    if moments.offset.notna().all():
        return moments
    named = in_headings[:1] or _in_column(section) or list(filter(None, [section.preambles[0].clock()]))
    if len(named) > 1:
        offsets = each(section["zone"], lambda cell: (clock_in(cell) or Clock()).offset, float)
        if offsets.isna().all():
            context.warn(f"{section.roles.heading('zone')} names several zones, so times are on each site's clock.")
        return moments.assign(offset=moments.offset.fillna(offsets))
    if not named or (offset := _offset(named[0], moments, context)) is None:
        return moments
    if context.options.time_zone and named[0] != LOCAL_STANDARD:
        context.note(f"The file names its own clock, UTC{offset / 3600:+g}, which stands in place of the zone given.")
    return moments.assign(offset=moments.offset.fillna(offset))


def _in_column(section: Section) -> list[Clock]:
    cells = section["zone"].unique() if section.roles.has("zone") else []
    return list({clock for cell in cells if (clock := clock_in(cell)) is not None})


def _offset(clock: Clock, moments: pd.DataFrame, context: Context) -> float | None:
    if clock == LOCAL_STANDARD:
        context.note("The times are local standard time all year.")
        return clocks.standard_offset(times.datetimes(moments.date).max().year, context).total_seconds()
    if clock.zone and (clock.offset is None or _shows_clock_changes(moments, clock.zone)):
        context.own_zone = clock.zone
        return None
    return clock.offset


def _shows_clock_changes(moments: pd.DataFrame, zone: str) -> bool:
    """EST and CET are often written for a clock that changes in summer."""
    days = moments.assign(hour=moments.clock // 3600).groupby("date").hour.agg(["nunique", "size"])
    if days.empty:
        return False
    lengths = day_parts.day_lengths(days.index.to_series(), pd.Series(zone, days.index))
    is_short = (lengths < DAY) & (days["nunique"] == 23)
    is_long = (lengths > DAY) & (days["size"] > days["size"].median())
    return bool((is_short | is_long).any())

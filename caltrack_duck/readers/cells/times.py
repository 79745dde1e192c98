"""Reads columns of dates and times.

A column becomes a frame of `date` (its midnight, in seconds since 1970), `clock` (seconds into the day), `offset`
(seconds ahead of UTC), `is_month`, and `impossible` (the text of a date that the calendar lacks). Each may be absent.
"""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from caltrack_duck.readers.cells import date_order
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.spellings import DAY, Spelt, by_format, take_apart
from caltrack_duck.readers.context import Context


class TimeReader:
    """Reads the time columns of one file, which all put the day and the month in the same order."""

    def __init__(self, columns: Iterable[pd.Series], context: Context, day_counts: pd.Series | None = None) -> None:
        """`day_counts` are the lengths of bills, which the gaps between the first column's dates should match."""
        columns = list(columns)
        self._spelt = {cell: spelt for cells in columns for cell, spelt in _taken_apart(cells, context).items()}
        swappable = date_order.swappable(self._spelt)
        order = context.options.date_order
        if order is None and swappable and day_counts is not None:
            order = self._order_of_day_counts(columns[0], day_counts)
        self._is_day_first = date_order.settle(swappable, order, context) == "day-first"

    def read(self, cells: pd.Series) -> pd.DataFrame:
        codes, distinct = pd.factorize(cells)
        kinds = {"date": float, "clock": float, "offset": float, "is_month": bool, "impossible": object}
        parts = pd.DataFrame(map(self._parts, distinct.tolist()), columns=list(kinds), dtype=object).astype(kinds)
        return parts.take(codes).set_axis(cells.index)

    def _order_of_day_counts(self, cells: pd.Series, day_counts: pd.Series) -> str | None:
        fitting = []
        for order in ("month-first", "day-first"):
            self._is_day_first = order == "day-first"
            gaps = self.read(cells).date.diff().abs() / DAY
            if ((gaps == day_counts) | (gaps == day_counts.shift())).sum() > max(len(cells) / 2, 1):
                fitting.append(order)
        return fitting[0] if len(fitting) == 1 else None

    def _parts(self, cell: str) -> tuple[int | None, float | None, int | None, bool, str | None]:
        spelt = self._spelt[cell] if cell in self._spelt else take_apart(cell)
        if spelt and self._is_day_first:
            spelt = spelt.swapped()
        if spelt is None or (spelt.year and not spelt.is_plausible()):
            return None, None, None, False, None
        midnight = spelt.midnight()
        # CalTRACK 2.3.1.1 has a rule for the 30th of February, so it goes on to sql/ as text.
        is_impossible = spelt.year and midnight is None and not spelt.seconds
        impossible = f"{spelt.year:04}-{spelt.month:02}-{spelt.day:02}" if is_impossible else None
        return midnight, spelt.seconds, spelt.offset, bool(spelt.year and not spelt.day), impossible


def _taken_apart(cells: pd.Series, context: Context) -> dict[str, Spelt | None]:
    """A column that has the user's format, or its date or its time of day alone, is read in no other way."""
    distinct, given = cells.unique().tolist(), context.options.time_format or ""
    halves = re.fullmatch(r"(.*%\w).*?(%[HI].*)", given)
    for spelling in filter(None, [given, *(halves.groups() if halves else ())]):
        if any(by_format(cell, spelling) for cell in distinct[:100]):
            # A spreadsheet may leave midnight out.
            return {cell: by_format(cell, spelling) or (halves and by_format(cell, halves[1])) for cell in distinct}
    return {cell: take_apart(cell) for cell in distinct}


def seconds(times: pd.DataFrame) -> pd.Series:
    """Return each time on its own clock, in seconds since 1970."""
    return times.date + times.clock.fillna(0)


def shifted(times: pd.DataFrame, by: pd.Series | float) -> pd.DataFrame:
    return times.assign(date=times.date + by, impossible=None)


def is_read(times: pd.DataFrame) -> pd.Series:
    return times.date.notna() | times.impossible.notna()


def datetimes(stamps: pd.Series) -> pd.Series:
    """Return seconds since 1970 as times with no zone."""
    milliseconds = (stamps.fillna(0) * 1000).round().astype(np.int64)
    microseconds = np.where(stamps.isna(), np.iinfo(np.int64).min, milliseconds * 1000)
    return pd.Series(microseconds.view("datetime64[us]"), stamps.index)


def stored(times: pd.DataFrame) -> pd.Series:
    """Return instants or wall-clock times. Only text can hold a mix of the two, or an impossible date."""
    moments = datetimes(seconds(times) - times.offset.fillna(0))
    is_instant = times.offset.notna()[moments.notna()]
    if times.impossible.isna().all() and is_instant.nunique() <= 1:
        return moments.dt.tz_localize("UTC") if is_instant.any() else moments
    text = each(moments, str) + each(times.offset.notna(), lambda has_offset: "Z" if has_offset else "")
    return text.where(moments.notna(), times.impossible)

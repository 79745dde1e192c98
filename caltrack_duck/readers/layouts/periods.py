"""Puts together when each row starts and ends, from whichever columns tell."""

import numpy as np
import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import clocks
from caltrack_duck.readers.cells import times
from caltrack_duck.readers.cells.columns import is_given, numbers
from caltrack_duck.readers.cells.slots import HOUR
from caltrack_duck.readers.cells.spellings import DAY
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.layouts import day_parts, own_clock, time_columns
from caltrack_duck.readers.layouts.sections import Section

Span = tuple[pd.DataFrame | None, pd.DataFrame | None]  # starts and ends


class Periods:
    """Times are frames as in cells.times, and None where no column gives them."""

    def __init__(self, section: Section, context: Context) -> None:
        self._section, self._context = section, context
        self._texts = time_columns.texts(section, context.table.of_kind(Kind.TIME), context.options.time_format)
        day_counts = self._number("days") if section.roles.has("days") else None
        self._reader = times.TimeReader(self._texts.values(), context, day_counts)
        self.marks_ends = context.options.stamps == "end"

    def moments(self, *roles: str) -> pd.DataFrame | None:
        """Take the date from the first of these columns that has one, and likewise the time of day."""
        joined = self._joined(*roles)
        return None if joined is None else own_clock.apply(joined, list(roles), self._section, self._context)

    def _joined(self, *roles: str) -> pd.DataFrame | None:
        given = [self._texts[role] for role in roles if role in self._texts]
        parts = [self._reader.read(cells).assign(is_given=is_given(cells)) for cells in given]
        if not parts:
            return None
        dated = next((part for part in parts if times.is_read(part).any()), parts[0])
        timed = next((part for part in parts if part.clock.fillna(0).any()), dated)
        if timed is dated:
            # A column that is meant to hold the time of day, and cannot be read, must not pass for midnight.
            unread = [part for part in parts if part.is_given.any() and part[["date", "clock"]].isna().all(axis=None)]
            return dated.assign(date=np.nan, impossible=None) if unread and dated.clock.isna().all() else dated
        offset = timed.offset.fillna(dated.offset)
        return dated.assign(date=dated.date.where(timed.clock.notna()), clock=timed.clock, offset=offset)

    def days(self) -> pd.DataFrame:
        """Return the dates of a table with a row for each day."""
        days = self.moments("date", "start_time", "read_date", "end_date", "end_time", "clock", "bill_date")
        if days is None:
            raise CaltrackError(f"It has no column of dates. {self._context.columns_seen()}Give --column date=NAME.")
        return days

    def zones(self, days: pd.DataFrame) -> pd.Series | None:
        """Return each line's zone, if it is known. A clock with a fixed offset has days as even as UTC's."""
        section = self._section
        if days.offset.notna().any():
            return pd.Series("UTC", section.cells.index)
        sites = section["site_id"] if section.roles.has("site_id") else None
        return clocks.row_zones(sites, section.cells.index, self._context)

    def _numbered(self, step: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        days = self.days()
        sites = self._section["site_id"] if self._section.roles.has("site_id") else ""
        starts = (self._number("slot") - self._number("slot").min()) * step
        parts = pd.DataFrame({"date": days.date, "start": starts, "value": 1.0, "site": sites})
        parts["day"] = parts.groupby(["site", "date"], dropna=False).ngroup()
        clock = day_parts.clocks(parts, step, self.zones(days), self._context)
        starts = days.assign(date=days.date.where(clock.notna()), clock=clock)
        self.marks_ends = False
        return starts, times.shifted(starts, step)

    def starts(self, column: str) -> pd.DataFrame | None:
        starts = self.moments(column, "clock", "date", "hour", "hour_ending")
        if starts is None or self._context.options.stamps == "start":
            return starts
        runs_to_24 = (starts.clock == DAY).any() and not (starts.clock == 0).any()
        if column == "start_time" and ("hour_ending" in self._texts or runs_to_24) and "end_time" not in self._texts:
            self.marks_ends = True
        return starts

    def spans(self) -> Span:
        if self._section.roles.has("slot"):
            return self._numbered(time_columns.slot_length(self._section["slot"]))
        if self._section.roles.has("bill_date"):
            self._context.warn(f"{self._section.roles.heading('bill_date')} was taken for the end of each bill.")
        ends = self.moments("end_time", "end_date", "read_date", "bill_date")
        return self._with_deliveries(*self._spans(self.starts("start_time"), ends))

    def _with_deliveries(self, starts: pd.DataFrame | None, ends: pd.DataFrame | None) -> Span:
        """A delivery refills what was burnt since the one before, so its date is an end."""
        deliveries = self.moments("delivery_date")
        if deliveries is None or not deliveries.is_given.any():
            return starts, ends
        if ends is None:
            return starts, deliveries if starts is None else None
        return starts, pd.concat([ends[ends.is_given], deliveries[~ends.is_given]]).reindex(ends.index)

    def _spans(self, starts: pd.DataFrame | None, ends: pd.DataFrame | None) -> Span:
        if starts is not None and ends is not None:
            if not times.is_read(ends).any() and ends.clock.notna().any():
                if starts.clock.isna().all():
                    return self._from_one_time(None, _on_dates(ends, starts))
                ends = _same_or_next_day(ends, starts)
            elif starts.clock.fillna(0).any() and not self._section.roles.has("end_time", "end_date", "period"):
                return starts, None
            self.marks_ends = False
            return starts, _exclusive(ends, starts)
        if starts is not None and starts.is_month.any():
            self.marks_ends = False
            return starts, _month_ends(starts)
        if starts is not None and (self.marks_ends or self._counts_days_back(starts)):
            starts, ends = None, starts
        return self._from_one_time(starts, ends)

    def _from_one_time(self, starts: pd.DataFrame | None, ends: pd.DataFrame | None) -> Span:
        self.marks_ends = starts is None
        lengths = self._lengths(starts if ends is None else ends)
        if starts is not None:
            return starts, None if lengths is None else times.shifted(starts, lengths)
        if ends is None or lengths is None or (lengths < DAY / 2).any():
            return None, ends
        if not self._section.roles.has("end_time") and not ends.clock.fillna(0).any():
            self._context.note("Each bill includes its last date, and starts its number of days before.")
            ends = times.shifted(ends, DAY)
        self.marks_ends = False
        return times.shifted(ends, -lengths), ends

    def _counts_days_back(self, dates: pd.DataFrame) -> bool:
        """Whether a column called only Date ends each bill, as it does if the day counts are the gaps before."""
        if not self._section.roles.has("days") or self._section.roles.has("start_time"):
            return False
        bills = pd.DataFrame({"date": dates.date, "length": self._number("days") * DAY}).sort_values("date")
        return (bills.date.diff() == bills.length).sum() > (-bills.date.diff(-1) == bills.length).sum()

    def _lengths(self, stamps: pd.DataFrame | None) -> pd.Series | None:
        roles = self._section.roles
        for role, unit in (("days", DAY), ("minutes", 60)):
            if roles.has(role):
                lengths = self._number(role) * unit
                return lengths.where((lengths > 0) & (lengths < 3660 * DAY))
        if roles.has("duration") and stamps is not None:
            # Its unit is the one that makes it the usual time between rows.
            lengths, gaps = self._number("duration"), times.seconds(stamps).drop_duplicates().sort_values().diff()
            for unit in (1, 60, HOUR, DAY):
                if set(lengths.mode() * unit) & set(gaps.mode()):
                    return (lengths * unit).where((lengths > 0) & (lengths * unit < 3660 * DAY))
        return None

    def _number(self, role: str) -> pd.Series:
        return numbers(self._section[role], self._context, is_small=True)


def _on_dates(ends: pd.DataFrame, dates: pd.DataFrame) -> pd.DataFrame:
    """An end at 0:00 that is listed next to the same date's late evening is that date's last."""
    is_late = ends.clock >= 23 * HOUR
    follows, precedes = (
        is_late.shift(step, fill_value=False) & (dates.date == dates.date.shift(step)) for step in (1, -1)
    )
    is_next_day = (ends.clock == 0) & (follows | precedes)
    return ends.assign(date=(dates.date + is_next_day * DAY).where(ends.clock.notna()))


def _same_or_next_day(ends: pd.DataFrame, starts: pd.DataFrame) -> pd.DataFrame:
    # When the clocks go back, an interval can end up to an hour before it starts.
    is_next_day = (ends.clock == 0) | (ends.clock < starts.clock - HOUR)
    return ends.assign(date=(starts.date + is_next_day * DAY).where(ends.clock.notna()), offset=starts.offset)


def _exclusive(ends: pd.DataFrame, starts: pd.DataFrame) -> pd.DataFrame:
    """Turn 0:00 to 0:59 into 0:00 to 1:00. Bills' inclusive dates are left to sql/, which reports them."""
    lengths = times.seconds(ends) - times.seconds(starts)
    return ends.assign(clock=ends.clock + np.select([lengths % 300 == 240, lengths % 60 == 59], [60, 1], 0))


def _month_ends(starts: pd.DataFrame) -> pd.DataFrame:
    days = times.datetimes(starts.date).dt.days_in_month.where(starts.is_month)
    return times.shifted(starts, days * DAY)

"""A batch of meters' readings, and the same local hours picked from each of many days."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Floats, Ints
from caltrack_duck.fitting.grouping import Columns
from caltrack_duck.grid_events.inputs import Row


class Readings:
    """Rows of ct_event_series. Hours are counted as in ct_zone_hours."""

    def __init__(self, columns: Columns, meters: int) -> None:
        self._first, last = int(columns["hour_number"].min()), int(columns["hour_number"].max())
        # The last place stands for every hour that has no reading.
        self._absent = last - self._first + 1
        self._whole = np.full((meters, self._absent + 1), np.nan)
        is_whole = columns["part"] == 0
        self._parts = {name: values[~is_whole] for name, values in columns.items()}
        self._place(self._whole, {name: values[is_whole] for name, values in columns.items()})

    def at(self, slot: Row, hour_numbers: Ints) -> Floats:
        """Return each meter's use in the slot's part of these hours."""
        places = hour_numbers - self._first
        places = np.where((places >= 0) & (places < self._absent), places, self._absent)
        if not slot["part"]:
            return self._whole[:, places]
        # A meter that cannot read the part takes its event's share of the whole hour.
        usage = self._whole * slot["share"]
        rows = {name: values[self._parts["part"] == slot["part"]] for name, values in self._parts.items()}
        usage[np.unique(rows["batch_row"])] = np.nan
        self._place(usage, rows)
        return usage[:, places]

    def hours(self, slot: Row) -> Floats:
        """Return how long the slot lasts, as each meter reads it."""
        hours = np.full(len(self._whole), slot["share"])
        hours[self._parts["batch_row"][self._parts["part"] == slot["part"]]] = slot["seconds"] / 3600
        return hours

    def _place(self, usage: Floats, rows: Columns) -> None:
        usage[rows["batch_row"], rows["hour_number"] - self._first] = rows["usage"]


@dataclass(frozen=True)
class Clock:
    """A zone's hours by their place on the local clock, less those of events."""

    hour_numbers: Ints
    clocks: Ints

    @classmethod
    def of(cls, zone_hours: Columns, event_hours: Ints) -> "Clock":
        hour_numbers = zone_hours["hour_number"]
        return cls(np.where(np.isin(hour_numbers, event_hours), -1, hour_numbers), zone_hours["clock"])

    def usage(self, readings: Readings, slot: Row, days: Ints) -> Floats:
        """Return use by meter and day. The hour that autumn repeats is the mean of the two; spring's has none."""
        wanted = 24 * days + slot["clock"]
        first, end = np.searchsorted(self.clocks, wanted), np.searchsorted(self.clocks, wanted, side="right")
        passes = np.where(end > first, self.hour_numbers.take([first, end - 1], mode="clip"), -1)
        return readings.at(slot, passes).mean(axis=1)

"""A batch of meters' hours, to be looked up by instant or by local day and hour."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Floats, Ints
from caltrack_duck.fitting.grouping import Columns
from caltrack_duck.fitting.hours.series import Store
from caltrack_duck.grid_events.inputs import Row


class Readings:
    """Rows of ct_event_series. Hours are counted as in ct_zone_hours."""

    def __init__(self, meters: list[Row], whole_hours: Store, parts: Columns) -> None:
        self._first, end = min(meter["first_hour"] for meter in meters), max(meter["end_hour"] for meter in meters)
        # The last place stands for every hour that has no reading.
        self._absent, self._parts = max(end - self._first, 0), parts
        self._whole = np.full((self._absent + 1, len(meters)), np.nan)
        for place, meter in enumerate(meters):
            self._whole[:-1, place] = whole_hours[meter["meter_key"]].between(self._first, end)

    def at(self, slot: Row, hour_numbers: Ints) -> Floats:
        """Return use in the slot's part of these hours, by hour and meter."""
        places = hour_numbers - self._first
        usage = self._whole[np.where((places >= 0) & (places < self._absent), places, self._absent)]
        if slot["part"]:
            # A meter that cannot read the part takes its event's share of the whole hour.
            usage *= slot["share"]
            is_part = self._parts["part"] == slot["part"]
            usage[:, np.unique(self._parts["batch_row"][is_part])] = np.nan
            is_wanted = is_part & np.isin(self._parts["hour_number"], hour_numbers)
            order = hour_numbers.argsort()
            rows = order[hour_numbers.searchsorted(self._parts["hour_number"][is_wanted], sorter=order)]
            usage[rows, self._parts["batch_row"][is_wanted]] = self._parts["value"][is_wanted]
        return usage

    def hours(self, slot: Row) -> Floats:
        """Return how long the slot lasts, as each meter reads it."""
        hours = np.full(self._whole.shape[1], slot["share"])
        hours[self._parts["batch_row"][self._parts["part"] == slot["part"]]] = slot["seconds"] / 3600
        return hours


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
        """Return use by day and meter. The hour that autumn repeats is the mean of the two; spring's has none."""
        wanted = 24 * days + slot["clock"]
        first, end = np.searchsorted(self.clocks, wanted), np.searchsorted(self.clocks, wanted, side="right")
        usage = readings.at(slot, np.where(end > first, self.hour_numbers.take(first, mode="clip"), -1))
        repeated = end > first + 1
        usage[repeated] = (usage[repeated] + readings.at(slot, self.hour_numbers[end[repeated] - 1])) / 2
        return usage

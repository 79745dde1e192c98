"""A batch of meters' use at the hours of one shape of event, on all the days that its occasions can reach."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.grid_events.inputs import Inputs, Row, by_day
from caltrack_duck.grid_events.readings import Clock, Readings
from caltrack_duck.grid_events.window import TOTAL, Window

# The roles of the hours that the results show one by one.
_SHOWN = ("event", "rebound")


class Layout:
    """`row` is one of ct_event_layouts. A day is given by its number since 1970."""

    def __init__(self, inputs: Inputs, meters: list[Row], readings: Readings, row: Row) -> None:
        zone, program, slots, occasions = (row[name] for name in ("zone_key", "program", "slots", "occasions"))
        reach, later_days = inputs.lookback_days, row["later_days"]
        days = np.arange(occasions[0]["day_number"] - reach, occasions[-1]["day_number"] + reach + 1)
        # A meter that is compared with skips the program's event days, as participants do, and those of its own.
        called = [key for key in {(zone, program), (zone, meters[0]["program"])} if key in inputs.event_hours]
        event_hours = np.concatenate([inputs.event_hours[key]["hour_number"] for key in called])
        clock = Clock.of(inputs.zone_hours[(zone,)], event_hours)
        self._clock, self._readings, self._days, self._slots = clock, readings, days, slots
        event, lead, earlier = (
            [slot for slot in slots if slot["role"] == role] for role in ("event", "lead", "earlier")
        )
        self._shown, self.event_hours = [slot for slot in slots if slot["role"] in _SHOWN], len(event)

        def summary(of_slot: Callable[[Row], Floats]) -> Floats:
            total, in_lead, in_earlier = (reduce(np.add, map(of_slot, each)) for each in (event, lead, earlier))
            return np.stack([total, in_lead / len(lead), in_earlier / len(earlier)])

        self._usage = summary(lambda slot: clock.usage(readings, slot, days))
        self._hours = np.concatenate([summary(readings.hours), [readings.hours(slot) for slot in self._shown]])
        self._feeds = np.array([meter["feed_key"] or 0 for meter in meters])
        self._temperature_f = by_day(inputs.weather, "temperature_f", self._feeds.tolist(), days, np.nan)
        self._extra = by_day(inputs.adjusted, "adjustment", [meter["meter_key"] for meter in meters], days, 0.0)
        busy = [inputs.of_days(*key, "has_event", days + later) for key in called for later in range(later_days + 1)]
        is_free = ~np.any([inputs.of_days(zone, program, "is_holiday", days), *busy], axis=0)
        self._is_wanted = is_free & ~np.isnan(self._usage[TOTAL]).all(axis=1)
        calendar = inputs.days[zone, program]
        self._day_types = calendar["day_type"][days - calendar["day_number"][0]]
        self._offsets = np.r_[-later_days - 1 : -reach - 1 : -1, later_days + 1 : reach + 1]

    def window(self, day: int, with_hours: bool) -> Window:
        own = day - self._days[0]
        offsets = self._offsets[self._is_wanted[own + self._offsets]]
        is_alike = self._day_types[own + offsets] == self._day_types[own]
        alike, earlier = slice(1 + is_alike.sum()), slice(1 + (is_alike & (offsets < 0)).sum())
        offsets = np.concatenate([[0], offsets[is_alike], offsets[~is_alike]])
        places = own + offsets
        usage = self._usage.take(places, axis=1)
        if with_hours:
            usage = np.concatenate(
                [usage, [self._clock.usage(self._readings, slot, day + offsets) for slot in self._shown]]
            )
        is_missing = np.isnan(usage)
        usage[is_missing] = 0
        return Window(
            usage,
            (~is_missing).astype(np.float64),
            ~is_missing[TOTAL] & (offsets != 0)[:, None] & (self._extra[places] == self._extra[own]),
            self._temperature_f[places] - self._temperature_f[own],
            self._feeds,
            offsets,
            alike,
            earlier,
            self._day_types[own] == "workday",
            self._hours[: len(usage)],
        )

    def temperature_f(self, day: int) -> Floats:
        return self._temperature_f[day - self._days[0]]

    def placebo_total(self, day: int) -> Floats:
        return self._usage[TOTAL, day - self._days[0]]

    def observed_hours(self, hour_numbers: list[int]) -> Floats:
        """Return use in a real event's own hours, and then in its rebound's."""
        shown = [pair for pair in zip(self._slots, hour_numbers, strict=True) if pair[0]["role"] in _SHOWN]
        return np.concatenate([self._readings.at(slot, np.array([number])) for slot, number in shown])

"""What a baseline sees: the same local hours on each day around one occasion."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints

# The first columns of `Window.usage`: the event's total, and mean use in the lead hours and in those before them.
# A real event's own hours and its rebound's follow.
TOTAL, LEAD, EARLIER, FIRST_HOUR = range(4)


@dataclass(frozen=True)
class Window:
    """Arrays by meter, day and column. The occasion's own day is in the middle. NaN is a missing value."""

    usage: Floats
    temperature_f: Floats  # by meter and day
    is_free: Bools  # by meter and day: no holiday, clear of every event and of the occasion itself, and adjusted alike
    is_of_type: Bools  # by day: of the occasion's type
    is_workday: bool  # the occasion's own day
    hours: Floats  # by meter and column: how long each lasts

    @property
    def middle(self) -> int:
        return len(self.is_of_type) // 2

    @cached_property
    def offsets(self) -> Ints:
        return np.arange(len(self.is_of_type)) - self.middle

    @cached_property
    def is_usable(self) -> Bools:
        """By meter and day."""
        return self.is_free & ~np.isnan(self.usage[:, :, TOTAL])

    @cached_property
    def is_alike(self) -> Bools:
        """Usable, and of the occasion's type."""
        return self.is_usable & self.is_of_type

    @cached_property
    def is_read(self) -> Floats:
        return 1.0 - np.isnan(self.usage)

    @cached_property
    def read_usage(self) -> Floats:
        return np.where(self.is_read, self.usage, 0.0)

    def mean(self, weights: Floats) -> Floats:
        """Return each column's weighted mean over the days that have it."""
        rows = weights[:, None, :]
        with np.errstate(invalid="ignore"):
            return ((rows @ self.read_usage) / (rows @ self.is_read))[:, 0]


@dataclass(frozen=True)
class Estimate:
    """One baseline's result. Its values mean nothing for a meter that has a `reason`."""

    values: Floats  # by meter and column
    is_used: Bools  # by meter and day
    reason: Ints  # a place in REASONS
    residuals: Floats | None = None  # by meter, day and column, where a regression leaves them


REASONS = (None, "too_few_days", "no_temperature", "no_adjustment_readings")
NO_REASON, TOO_FEW_DAYS, NO_TEMPERATURE, NO_ADJUSTMENT_READINGS = range(len(REASONS))

"""What a baseline sees: the same local hours on the days around one occasion."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints

# The first columns of `Window.usage`: the event's total, and mean use in the lead hours and in those before them.
# A real event's own hours and its rebound's follow.
TOTAL, LEAD, EARLIER, FIRST_HOUR = range(4)


@dataclass(frozen=True)
class Window:
    """Its days are the occasion's own, and then those that are no holiday and clear of every event.

    Of those, the earlier days of its type come first, latest first, then the later ones, and then the other types.
    Days and columns are few, so in this package the meter is the last axis, along which numpy is quickest.
    """

    usage: Floats  # by column, day and meter; 0 where it was not read
    is_read: Floats  # likewise, as 1 or 0
    is_usable: Bools  # by day and meter: never the occasion's own
    warmer_f: Floats  # by day and meter: degrees above the occasion's; NaN where either is not known
    feeds: Ints  # by meter: whose temperatures those are
    offsets: Ints  # by day: how long after the occasion
    alike: slice  # the days of its type
    earlier: slice  # those of them that are not after it
    is_workday: bool  # the occasion's own day
    hours: Floats  # by column and meter: how long each lasts

    @cached_property
    def nearness(self) -> Floats:
        """By day, and the same for every meter."""
        return 1 / np.maximum(abs(self.offsets), 1)[:, None]

    @cached_property
    def usable_so_far(self) -> Ints:
        """By earlier day and meter: how many are usable, counting back from the occasion to that one."""
        return self.is_usable[self.earlier].cumsum(axis=0)

    def mean(self, weights: Floats, days: slice) -> Floats:
        """Return each column's weighted mean over those of these days that have it."""
        with np.errstate(invalid="ignore"):
            return summed(self.usage[:, days], weights) / summed(self.is_read[:, days], weights)


@dataclass(frozen=True)
class Estimate:
    """One baseline's result. Its values mean nothing for a meter that has a `reason`."""

    values: Floats  # by column and meter
    is_used: Bools  # by day, as far as it looks, and meter
    reason: Ints  # a place in REASONS
    residuals: Floats | None = None  # by column, day and meter, where a regression leaves them


def summed(values: Floats, weights: Floats) -> Floats:
    """Return weighted sums over the days."""
    return np.einsum("...dm,...dm->...m", values, weights)


REASONS = (None, "too_few_days", "no_temperature", "no_adjustment_readings")
NO_REASON, TOO_FEW_DAYS, NO_TEMPERATURE, NO_ADJUSTMENT_READINGS = range(len(REASONS))

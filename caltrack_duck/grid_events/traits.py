"""What a meter is like in an event's hours, judged from the days around it and never from the event."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Floats, ratio
from caltrack_duck.grid_events.window import TOTAL, Window, summed


@dataclass(frozen=True)
class Traits:
    size: Floats  # its usual use; an export counts as use
    spread: Floats  # the standard deviation of that, over the size
    response: Floats  # what the occasion's temperature would add, over the size

    @classmethod
    def of(cls, window: Window) -> "Traits":
        weights = np.where(window.is_usable[window.alike], np.sqrt(window.nearness[window.alike]), 0)
        is_known = ~np.isnan(window.warmer_f[window.alike])
        weights, known = (
            each / np.maximum(each.sum(axis=0), 1e-300) for each in (weights, np.where(is_known, weights, 0))
        )
        totals, warmer_f = window.usage[TOTAL, window.alike], np.where(is_known, window.warmer_f[window.alike], 0.0)
        size, usual_f = summed(abs(totals), weights), summed(warmer_f, known)
        deviations, degrees = totals - summed(totals, weights), warmer_f - usual_f
        spread = np.sqrt(summed(deviations**2, weights))
        # One degree of spread is added, so that steady weather gives no slope.
        slope = summed(degrees * deviations, known) / (summed(degrees**2, known) + 1)
        return cls(size, ratio(spread, size), ratio(-slope * usual_f, size))

"""What is expected of a meter where a project moves a building's heating from one fuel to another.

It is whatever the meter uses, so long as the switch can explain that. So the rules see only what is left.
"""

import numpy as np

from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.review import reference
from caltrack_duck.review.periods import Periods

_MILD_F = 65
# Where the displaced fuel has no meter, it is taken to have been at most this many times the other's use.
_UNMETERED_TIMES = 6
# What a heat pump draws for each kWh that it displaces, until so many days of its own say better.
_USUAL_DRAW, _TELLING_DAYS = 1 / 3, 56


def of_displaced(periods: Periods, expected: Floats) -> Floats:
    """It may fall to nothing."""
    return np.where(periods.is_baseline, expected, np.clip(periods.use, 0, np.maximum(expected, 0)))


def of_successor(periods: Periods, design: Floats, expected: Floats, rate_taken_over: float) -> Floats:
    """It may rise by all that the displaced fuels used, as it would with plain heaters."""
    use, level = periods.use, periods.mean(np.abs(expected), periods.is_baseline)
    rate = _UNMETERED_TIMES * level if np.isinf(rate_taken_over) else rate_taken_over
    cold = np.maximum(_MILD_F - periods.temperature_f, 0)
    cold /= max(periods.mean(cold, periods.is_baseline), 1)
    is_stuck = periods.repeats & (np.abs(use - expected) > 0.01 * level)
    is_possible = (use >= reference.LOW * expected) & (use <= expected + rate * np.maximum(cold, 1))
    is_explained = periods.is_reporting & is_possible & ~is_stuck
    if periods.length[is_explained].sum() >= _TELLING_DAYS:
        rise = reference.fitted(design, use - expected, np.where(is_explained, periods.length, 0))
    else:
        rise = _USUAL_DRAW * rate * cold
    # A steady new load, such as for hot water, repeats itself too.
    is_explained |= is_possible & np.isclose(use, expected + rise, rtol=0.05)
    return np.select([periods.is_baseline, is_explained], [expected, use], expected + rise)

"""Picks out, a batch at a time, the few meters that the rules for faults need to look at."""

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.review.faults import SPIKE_DAYS, STUCK_DAYS
from caltrack_duck.review.levels import NEW_LOAD_SHARE
from caltrack_duck.review.periods import Periods

_TYPICAL_ERRORS = 3


def may_be_faulty(periods: Periods, start_days: Ints) -> Bools:
    """Each test is looser than its rule, as a fault in the baseline draws the predictions towards itself."""
    use, predicted, length = periods.use, periods.predicted, periods.length
    baseline = np.where(periods.is_baseline, length, 0)
    level = ratio((np.abs(use) * baseline).sum(axis=1), baseline.sum(axis=1))[:, None]
    excess, week = (use - predicted) * length, SPIKE_DAYS * level
    is_used = length > 0
    # A run with less than this at stake is within the meter's ordinary error. A fault moves the median error little.
    typical_error = _median(np.abs(excess), baseline > 0)
    least = _TYPICAL_ERRORS * typical_error * np.sqrt(periods.is_reporting.sum(axis=1, keepdims=True))
    is_low, is_high = use < 0.45 * predicted, use > 2.5 * predicted
    follows_gap = np.zeros_like(is_used)
    follows_gap[:, 0] = periods.first_day[:, 0] > start_days
    follows_gap[:, 1:] = (periods.first_day[:, 1:] > periods.end_day[:, :-1]) | (use[:, :-1] == 0)
    is_odd = (
        (np.abs(excess) > np.maximum(0.7 * week, 0.3 * np.abs(predicted) * length))
        | follows_gap & (excess > 0.5 * level) & (use > 1.3 * predicted)
        | (use < -level)
        | (_in_a_row(use <= 0.05 * predicted, -excess) > level.clip(least))
        | (_in_a_row(is_low | is_high, np.abs(excess)) > week.clip(least))
        | (_in_a_row(periods.repeats, length) >= STUCK_DAYS - 1)
    )
    later_excess = np.cumsum(np.where(periods.is_reporting, excess, 0)[:, ::-1], axis=1)
    expected = np.where(periods.is_reporting, np.abs(predicted) * length, 0).sum(axis=1)
    has_risen = later_excess.max(axis=1) > np.maximum(0.8 * NEW_LOAD_SHARE * expected, least[:, 0])
    # Whatever is wrong with bills must pass their ordinary error.
    may_matter = ~periods.is_billed | (np.abs(excess).sum(axis=1, where=is_odd) > least[:, 0])
    return np.asarray((is_odd & is_used).any(axis=1) & may_matter | has_risen)


def _median(values: Floats, where: Bools) -> Floats:
    """Return each row's, as a column."""
    ordered = np.sort(np.where(where, values, np.inf), axis=1)
    return np.take_along_axis(ordered, where.sum(axis=1, keepdims=True) // 2, axis=1)


def _in_a_row(flagged: Bools, amounts: Floats) -> Floats:
    """Return the running sum of the amounts, from the last period that is not flagged."""
    if not flagged.any():
        return np.zeros((len(flagged), 1))
    sums = np.cumsum(np.where(flagged, np.maximum(amounts, 0), 0), axis=1)
    return sums - np.maximum.accumulate(np.where(flagged, 0, sums), axis=1)

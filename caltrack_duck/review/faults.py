"""Finds the readings of one meter that no occupied building gives. Each rule sees only what those before it left."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from caltrack_duck.fitting.arrays import Bools
from caltrack_duck.review import levels
from caltrack_duck.review.case import Case
from caltrack_duck.review.suspicions import Suspicion

STUCK_DAYS = 7
# A spike misplaces at least this many days of the meter's mean use.
SPIKE_DAYS = 7
_MOST_SPIKES_IN_A_ROW = 3


def find(case: Case) -> list[Suspicion]:
    found: list[Suspicion] = []
    free = np.ones(len(case.periods.use), dtype=bool)
    for rule in (_meter_changes, _catch_ups, levels.too_low, _stuck, levels.too_high, levels.new_load, _spikes):
        for suspicion in rule(case, free.copy()):
            found.append(suspicion)
            free &= ~suspicion.where
    return found


def _meter_changes(case: Case, free: Bools) -> Iterator[Suspicion]:
    """A dial that restarts takes back all that it had counted, which is far more than panels export."""
    periods = case.periods
    floor = 0 if periods.is_billed and not case.exports else -(SPIKE_DAYS if case.exports else 2) * case.usual.level
    below = free & (periods.use < floor)
    # New panels export again and again.
    if below.any() and (case.exports or np.count_nonzero(below) <= 2 or periods.use.min() < -5 * case.usual.level):
        for run in case.runs(below, bridge=0):
            yield case.suspect("meter_change", run)


def _catch_ups(case: Case, free: Bools) -> Iterator[Suspicion]:
    """A period that holds the use of those before it, which are masked or read zero."""
    periods, expected = case.periods, case.expected
    after = np.flatnonzero(free & (periods.use != 0))
    before = np.append(-1, after)[:-1]
    gap_starts = np.append(case.start_day, periods.end_day[after])[:-1]
    gap_days, elapsed = periods.first_day[after] - gap_starts, np.append(0, np.cumsum(periods.days))
    # The days of the work itself are in neither window, and are no gap.
    is_one_window = periods.is_baseline[np.maximum(before, 0)] == periods.is_baseline[after]
    gap_days = np.where(is_one_window, gap_days, elapsed[after] - elapsed[before + 1])
    lacking = gap_days * (expected[np.maximum(before, 0)] + expected[after]) / 2
    excess = (periods.use - expected)[after] * periods.length[after]
    is_lump = (excess > 0.4 * lacking) & (excess < 2.5 * lacking) & (lacking > 0)
    for index in np.flatnonzero(is_lump & (excess > 3 * case.usual.noise * periods.length[after])):
        where = np.zeros_like(free)
        where[before[index] + 1 : after[index] + 1] = True
        # The lump is the use of the whole stretch, of which the masked days' part does not count now.
        masked = max(lacking[index] - periods.total(expected, slice(before[index] + 1, after[index])), 0)
        if periods.days[where].sum() >= gap_days[index] + periods.days[after[index]]:
            masked = 0
        scale = periods.total(periods.use, where) / max(periods.total(expected, where) + masked, 1e-12)
        saved = 0 if periods.is_baseline[after[index]] else masked * scale * case.saved_share / (1 - case.saved_share)
        suspicion = case.suspect("catch_up", where & free, expected * scale)
        yield replace(suspicion, first_day=int(gap_starts[index]), regained=saved)


def _stuck(case: Case, free: Bools) -> Iterator[Suspicion]:
    """One value again and again, where the weather calls for others."""
    periods = case.periods
    flagged = free & periods.repeats
    is_flat = flagged[periods.is_baseline].mean() > 0.9
    # A meter that the project added has no level in its baseline.
    level = case.usual.level or periods.mean(case.expected, periods.is_reporting)
    for run in case.runs(flagged & ~is_flat, 50 if periods.is_billed else STUCK_DAYS - 1, bridge=0):
        run[run.argmax() - 1] = free[run.argmax() - 1]
        # A very steady load may well be the same on every mild day.
        if np.ptp(case.expected[run]) > 0.15 * level or case.usual.noise > 0.03 * level:
            yield case.suspect("stuck_meter", run)


def _spikes(case: Case, free: Bools) -> Iterator[Suspicion]:
    periods, usual = case.periods, case.usual
    excess = periods.use - case.expected
    is_spike = free & (excess * periods.length > SPIKE_DAYS * usual.level) & (excess > 8 * usual.noise)
    for run in case.runs(is_spike & (excess > 0.5 * np.abs(case.expected)), bridge=0):
        yield case.suspect("spike" if run.sum() <= _MOST_SPIKES_IN_A_ROW else "shift", run)

"""Finds stretches in which a meter reads a small part of what is expected, many times as much, or more for good."""

from collections.abc import Iterator

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.review import reference
from caltrack_duck.review.case import Case
from caltrack_duck.review.periods import YEAR
from caltrack_duck.review.reference import HIGH, LOW
from caltrack_duck.review.suspicions import Suspicion

# Between therms and Dth, therms and kWh, cubic feet and ccf, and Wh, kWh and MWh.
UNIT_FACTORS = np.array([10, 29.3071, 100, 1e3, 1e6])
VACANT_SHARE = 0.25
VACANT_DAYS = 28
_BOILERS_OFF_F = 52
# A new load adds this share of expected use. It starts this long after the project, and has lasted this long.
NEW_LOAD_SHARE, _SETTLED_DAYS, _LASTING_DAYS = 0.2, 14, 56


def too_low(case: Case, free: Bools) -> Iterator[Suspicion]:
    periods, use = case.periods, case.periods.use
    expected = np.maximum(case.expected, _seen_later(case))
    is_low = free & ((use == 0) if case.exports else (use >= 0) & (use <= LOW * expected))
    # A fuel that is gone cannot show whether its boiler was off every summer, so it is taken to have been.
    is_gone = case.is_displaced & ~periods.is_baseline
    is_low, is_routine = is_low & ~is_gone, is_gone & (periods.temperature_f > _BOILERS_OFF_F)
    in_season = expected > max(2 * case.usual.noise, 0.1 * case.usual.level)
    for run in case.runs(is_low):
        if not (run & in_season).any():
            continue
        whole = periods.total(expected, run)
        ratio = periods.total(use, run) / whole
        if ratio >= VACANT_SHARE:
            continue
        if periods.total(expected, run & (use == 0)) > 0.8 * whole:
            # Zeros out of season, before the meter was missed, are no part of it.
            found = case.suspect("dead_meter", run & (np.cumsum(run & in_season) > 0), expected)
        elif factor := _unit_factor(case, run, ratio):
            found = case.suspect("unit_slip", run, use / factor)
        elif periods.days[run & in_season].sum() >= VACANT_DAYS:
            is_lasting = not (free & ~is_low & in_season)[np.flatnonzero(run)[-1] :].any()
            in_baseline = periods.is_baseline[run].all()
            code = "vacant_baseline" if in_baseline else "move_out" if is_lasting else "vacancy"
            found = case.suspect(code, run, expected)
        else:
            continue
        if not _recurs(case, run, is_low & ~run | is_routine):
            yield found


def too_high(case: Case, free: Bools) -> Iterator[Suspicion]:
    """One period alone is left for a spike."""
    periods = case.periods
    size = np.abs(periods.use)
    is_high = free & (size > 2 * HIGH * np.abs(case.expected)) | (free & (size == 0) & (case.expected <= 0))
    for run in case.runs(is_high, 2):
        is_beyond_seasons = periods.mean(size, run) > 3 * case.usual.level
        if run.sum() < 2 or not is_beyond_seasons or np.median(size[run]) < 0.01 * size[run].max():
            continue
        ratio = periods.total(size, run) / max(periods.total(np.abs(case.expected), run), 1e-12)
        if factor := _unit_factor(case, run, ratio):
            yield case.suspect("unit_slip", run, periods.use / factor)


def new_load(case: Case, free: Bools) -> Iterator[Suspicion]:
    """Use that steps up some time after the project, to well above the baseline's, and stays there.

    The search for events goes by sharp edges, and so misses a load that comes and goes, such as a car's charger.
    """
    periods, usual = case.periods, case.usual
    excess, places = periods.use - usual.expected, np.flatnonzero(free & periods.is_reporting)
    if periods.length[places].sum() < _SETTLED_DAYS + _LASTING_DAYS or len(places) < 3:
        return
    # Spikes are left to their own rule.
    places = places[excess[places] <= 5 * max(usual.level, np.sort(excess[places])[len(places) * 3 // 4])]
    earlier, later = np.split(places, [_best_step(excess[places], periods.length[places])])
    if periods.length[earlier].sum() < _SETTLED_DAYS or periods.length[later].sum() < _LASTING_DAYS:
        return
    before = periods.mean(excess, earlier)
    # Savings that fade are no new load: only use above the baseline's counts.
    rises = excess - max(before, 0)
    is_lasting = all(periods.mean(rises, half) > periods.mean(rises, later) / 3 for half in np.array_split(later, 2))
    where = np.zeros_like(free)
    where[later] = True
    if is_lasting and case.is_material(periods.total(rises, later), where, NEW_LOAD_SHARE):
        yield case.suspect("shift", where, usual.expected + np.maximum(before, -np.abs(usual.expected) / 2))


def _best_step(rates: Floats, lengths: Floats) -> int:
    """Return how many periods come before the step up that least squares would choose."""
    days, sums = np.cumsum(lengths), np.cumsum(rates * lengths)
    shortfall = sums[-1] * days[:-1] / days[-1] - sums[:-1]
    return 1 + int(np.argmax(shortfall / np.sqrt(days[:-1] * (days[-1] - days[:-1]))))


def _unit_factor(case: Case, run: Bools, ratio: float) -> float | None:
    """Return the slip that gives this ratio, if the readings still move as use does."""
    factors = UNIT_FACTORS if ratio > 1 else 1 / UNIT_FACTORS
    misses = np.abs(np.log(max(ratio, 1e-30) / factors))
    factor = float(factors[misses.argmin()])
    # Nothing but a slip gives a thousandth. A tenth may as well be a refrigerator in an empty home.
    if not 0.005 < factor < 200:
        is_spike = factor > 1 and case.periods.days[run].sum() < 7
        return factor if misses.min() < (0.3 if is_spike else 1) else None
    # A home's own use can change tenfold for a season, as when it starts to heat with electricity.
    is_brief = case.usual.noise > 0.1 * case.usual.level and case.periods.days[run].sum() < YEAR / 2
    if misses.min() > 0.4 or is_brief:
        return None
    use, expected = case.periods.use[run] / factor, case.expected[run]
    is_flat = use.std() <= 0.5 * np.hypot(expected.std(), case.usual.noise) or case.periods.repeats[run][1:].all()
    return None if factor < 1 and is_flat else factor


def _seen_later(case: Case) -> Floats | float:
    """Return what the reporting period shows of the baseline's mild days.

    Alone, a baseline whose summer was vacant looks like that of a building that only heats.
    """
    periods, expected = case.periods, case.usual.expected
    reporting = periods.is_reporting
    woken = reporting & (periods.use > 2 * HIGH * expected) & (periods.use < 1.5 * case.usual.level)
    if periods.days[woken & (periods.use > 0.2 * case.usual.level)].sum() < VACANT_DAYS:
        return -np.inf
    later = reference.robust(periods, case.design, reporting, reporting).expected
    return np.where(periods.is_baseline, np.minimum(later, case.usual.level), -np.inf)


def _recurs(case: Case, run: Bools, others: Bools) -> bool:
    """A boiler that is off every summer, or a yearly closure, is routine."""
    periods = case.periods
    if not others.any() or periods.days[run].sum() > YEAR / 2:
        return False
    middles = (periods.first_day + periods.days // 2)[run]
    for offset in (-YEAR, YEAR):
        places = np.maximum(np.searchsorted(periods.first_day, middles + offset, side="right") - 1, 0)
        is_covered = np.abs(periods.first_day[places] - middles - offset) <= periods.days[places]
        if (is_covered & others[places]).mean() >= 0.7:
            return True
    return False

"""Reviews a batch of analyses: first for faults, then for shifts in what is left, and last for the savings' size."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.review import events, faults, screen
from caltrack_duck.review.case import Case
from caltrack_duck.review.events import Event
from caltrack_duck.review.periods import Periods
from caltrack_duck.review.suspicions import Suspicion, with_stakes

# These are what the building really used, so they are events too.
_REAL_USE = ("move_out", "vacancy", "vacant_baseline", "shift")
# A sound meter's days never look like these, however erratic it is. Its bills may.
_NEVER_ORDINARY = ("stuck_meter", "unit_slip", "spike", "meter_change", "catch_up")
# A new load may take this long to come on, which is no other event.
_RAMP_DAYS = 7
# Homes often shift. One is listed only when it is this large a part of its days' use and of all use.
_LISTED_SHARE, _LISTED_STAKE = 0.25, 0.05
# The fainter its edges, the more it must have at stake: its strength times its ordinary errors must reach this.
_LISTED_STRENGTH, _LISTED_WEIGHT = 8.0, 36.0


@dataclass(frozen=True)
class Limits:
    min_review_share: float
    max_believable_savings: float
    min_event_share: float


@dataclass(frozen=True)
class Meters:
    """An entry per analysis."""

    exports: Bools
    first_export_day: Ints  # where exports began after the baseline, undeclared; otherwise 0
    start_day: Ints
    is_displaced: Bools
    rate_taken_over: Floats

    def case(self, periods: Periods, row: int) -> Case:
        switch = bool(self.is_displaced[row]), float(self.rate_taken_over[row])
        return Case(periods.row(row), bool(self.exports[row]), int(self.start_day[row]), *switch)


def review(periods: Periods, meters: Meters, limits: Limits) -> Iterator[tuple[int, list[Suspicion], list[Event]]]:
    """Yield each row that has anything to say, with what to review and its events."""
    predicted = _after_switches(periods, meters)
    sound = replace(periods, length=periods.length.copy(), predicted=predicted.copy())
    is_suspect = screen.may_be_faulty(replace(periods, predicted=predicted), meters.start_day) | (
        meters.first_export_day > 0
    )
    cases = {row: meters.case(periods, row) for row in np.flatnonzero(is_suspect).tolist()}
    seen = {row: _faults(case, int(meters.first_export_day[row])) for row, case in cases.items()}
    found = {row: _material(seen[row], case, limits) for row, case in cases.items()}
    for row, suspicions in found.items():
        # A catch-up that leaves the total right is still no shift.
        for suspicion in suspicions + [one for one in seen[row] if one.code == "catch_up"]:
            sound.length[row, np.flatnonzero(suspicion.where)] = 0
            if suspicion.code == "shift":
                days_before = suspicion.first_day - periods.first_day[row]
                sound.length[row, (days_before > 0) & (days_before <= _RAMP_DAYS)] = 0
            if cases[row].periods.is_baseline[suspicion.where].any():
                sound.predicted[row, : len(suspicion.where)] = cases[row].usual.expected
    shifted = events.find(sound, limits.min_event_share)
    weights = np.where(periods.is_reporting, periods.length, 0)
    saved, expected = ((predicted - periods.use) * weights).sum(1), (np.abs(periods.predicted) * weights).sum(1)
    is_large = np.abs(saved) > limits.max_believable_savings * expected
    for row in sorted({*found, *shifted, *np.flatnonzero(is_large).tolist()}):
        suspicions, own_events = found.get(row, []), shifted.get(row, [])
        large = _borne_out(sound.row(row), own_events, expected[row])
        if not (suspicions or is_large[row] or large):
            yield row, [], own_events
            continue
        case = cases.get(row) or meters.case(periods, row)
        real = [_as_event(suspicion, case) for suspicion in suspicions if suspicion.code in _REAL_USE]
        suspicions = suspicions + _listed_shifts(case, large, suspicions)
        yield row, suspicions + _too_large(case, suspicions, limits), real + own_events


def _after_switches(periods: Periods, meters: Meters) -> Floats:
    predicted = periods.predicted.copy()
    for row in np.flatnonzero(meters.is_displaced | (meters.rate_taken_over != 0)).tolist():
        case = meters.case(periods, row)
        predicted[row, : len(case.periods.use)] = case.after_switch(case.periods.predicted)
    return predicted


def _faults(case: Case, first_export_day: int) -> list[Suspicion]:
    periods, found = case.periods, faults.find(case)
    sunny = periods.is_reporting & (periods.end_day > first_export_day)
    if first_export_day and sunny.any():
        found = _with_panels(case, found, sunny)
    return with_stakes(found, periods, case.design) if found else []


def _material(suspicions: list[Suspicion], case: Case, limits: Limits) -> list[Suspicion]:
    """Return those with enough at stake. The baseline's largest go first, as they widen the error of the rest."""
    periods, kept, faulty = case.periods, [], np.zeros(len(case.periods.use), dtype=bool)
    in_turn = sorted(suspicions, key=lambda one: (periods.is_reporting[one.where].all(), -abs(one.savings_change)))
    for suspicion in in_turn:
        stake = abs(suspicion.savings_change)
        if suspicion.code == "catch_up":
            # Energy that is moved within a baseline bends its model, though the total is right.
            stake = max(stake, periods.total(np.abs(suspicion.correction(periods)), periods.is_baseline) / 5)
        errors = 0 if suspicion.code in _NEVER_ORDINARY and not periods.is_billed else 1
        if case.is_material(stake, faulty | suspicion.where, limits.min_review_share, errors):
            kept.append(suspicion)
            faulty |= suspicion.where
    return kept


def _with_panels(case: Case, found: list[Suspicion], sunny: Bools) -> list[Suspicion]:
    """Exports are those of new panels, unless a meter change explains them."""
    periods = case.periods
    if any(suspicion.code == "meter_change" and suspicion.where[sunny.argmax()] for suspicion in found):
        return found
    found = [one for one in found if one.code in ("spike", "catch_up") or not one.where[sunny].any()]
    before = periods.is_reporting & ~sunny
    for suspicion in found:
        sunny, before = sunny & ~suspicion.where, before & ~suspicion.where
    expected = case.usual.expected
    is_known = periods.length[before].sum() >= 14 and periods.total(expected, before) > 0
    kept = periods.total(periods.use, before) / periods.total(expected, before) if is_known else 1
    return [*found, case.suspect("new_solar", sunny, expected * kept)] if sunny.any() else found


def _as_event(suspicion: Suspicion, case: Case) -> Event:
    periods, where = case.periods, suspicion.where
    rate = periods.mean(periods.use - suspicion.corrected, where)
    strength = min(abs(rate) * np.sqrt(max(where.sum() / 7, 1)) / max(case.usual.noise, 1e-30), 999)
    share = rate / max(abs(periods.mean(suspicion.corrected, where)), 1e-30)
    return Event(suspicion.first_day, suspicion.last_day, rate, share, strength, bool(where[-1]))


def _borne_out(periods: Periods, found: list[Event], expected: float) -> list[Event]:
    """Return the events that may be worth listing, the largest first.

    An event's edges may be sharp though the days between them are like the rest of their window, so they size it here.
    """
    large, excess = [], periods.use - periods.predicted
    for event in found:
        if event.strength < _LISTED_STRENGTH or abs(event.share) < _LISTED_SHARE:
            continue
        where = event.covers(periods)
        rest = ~where & (periods.is_baseline == periods.is_baseline[where.argmax()])
        share = min((periods.mean(excess, where) - periods.mean(excess, rest)) / event.rate, 1)
        if share > 0.5 and abs(event.rate) * share * event.days > _LISTED_STAKE * expected:
            large.append(replace(event, rate=event.rate * share))
    return sorted(large, key=lambda event: -abs(event.rate) * event.days)


def _listed_shifts(case: Case, large: list[Event], others: list[Suspicion]) -> list[Suspicion]:
    periods, listed = case.periods, list(others)
    for event in large:
        where = event.covers(periods)
        for other in listed:
            where &= ~other.where
        if not where.any():
            continue
        shift = with_stakes([*listed, case.suspect("shift", where, periods.use - event.rate)], periods, case.design)[-1]
        errors = max(_LISTED_WEIGHT / event.strength, 1)
        if case.is_material(shift.savings_change, where, _LISTED_STAKE, errors):
            listed.append(shift)
    return listed[len(others) :]


def _too_large(case: Case, others: list[Suspicion], limits: Limits) -> list[Suspicion]:
    """Savings that are too large as they stand, and still so once all else is put right.

    Use that doubles is as odd as use that halves.
    """
    periods, reporting = case.periods, case.periods.is_reporting
    predicted = case.after_switch(periods.predicted)
    days, saved = periods.length[reporting].sum(), periods.total(predicted - periods.use, reporting)
    left = saved + sum(other.savings_change for other in others)
    used = periods.total(np.abs(periods.use + sum(other.correction(periods) for other in others)), reporting)
    # Out of season little is expected, and any change is a large share of it.
    usual = periods.mean(np.abs(periods.use), periods.is_baseline) * days
    unexplained = min(saved, left, key=abs) if saved * left > 0 else 0
    is_large = abs(unexplained) > limits.max_believable_savings * max(used + max(left, 0), usual / 2)
    if days < 28 or not is_large or not case.is_material(unexplained, reporting, 0):
        return []
    return [replace(case.suspect("savings_too_large", reporting, periods.predicted), savings_change=-unexplained)]

"""One meter beside what is expected of it: all that a rule looks at."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.review import reference, switches
from caltrack_duck.review.periods import Periods
from caltrack_duck.review.suspicions import Suspicion

# A fit has about this many terms, and the standard's interval for a year is this many standard errors (4.3.2.4).
_TERMS, _STANDARD_ERRORS = 2, 2.3
# Bills cannot show whether an odd month is a fault or a late reading, so they must have this much more at stake.
_DOUBT_OF_BILLS = 1.5


@dataclass(frozen=True)
class Case:
    periods: Periods
    exports: bool  # whether it sent energy to the grid in the baseline, or is declared to
    start_day: int  # of the first bill, which may be masked; later for a meter without bills
    is_displaced: bool  # by another fuel, at the project
    rate_taken_over: float  # from the displaced fuels; 0 if there is no switch, and infinite if it is not known

    @cached_property
    def design(self) -> Floats:
        return reference.degree_days(self.periods)

    @cached_property
    def usual(self) -> reference.Reference:
        usual = reference.of_baseline(self.periods, self.design, self.start_day)
        return replace(usual, expected=self.after_switch(usual.expected))

    def after_switch(self, expected: Floats) -> Floats:
        if self.is_displaced:
            return switches.of_displaced(self.periods, expected)
        if self.rate_taken_over:
            return switches.of_successor(self.periods, self.design, expected, self.rate_taken_over)
        return expected

    @cached_property
    def saved_share(self) -> float:
        """In the reporting period's ordinary days."""
        periods, expected = self.periods, self.usual.expected
        ordinary = periods.is_reporting & (periods.use > 0.3 * expected) & (periods.use < 1.5 * expected)
        if periods.length[ordinary & ~periods.repeats].sum() >= 56:
            ordinary &= ~periods.repeats
        if periods.length[ordinary].sum() < 14:
            return 0.0
        return 1 - periods.total(periods.use, ordinary) / periods.total(expected, ordinary)

    @cached_property
    def expected(self) -> Floats:
        """With the project's savings."""
        return self.usual.expected * np.where(self.periods.is_baseline, 1, 1 - self.saved_share)

    def ordinary_error(self, without: Bools) -> float:
        """Return about the interval that the savings would have from monthly bills, without these periods.

        The method's own interval will not do: a fault in the baseline widens it, and would hide behind it. And a
        month's error has the drift that a day's leaves out, but not the week's pattern, which cancels.
        """
        periods = self.periods
        weights = np.where(periods.is_baseline & ~without, periods.length, 0)
        if not weights.any():
            return 0.0
        residuals = (periods.use - reference.fitted(self.design, periods.use, weights)) * weights
        months = np.arange(len(weights)) if periods.is_billed else (periods.first_day - periods.first_day[0]) // 28
        errors = np.bincount(months, residuals)[np.bincount(months, weights) > 0]
        squares = float(errors @ errors)
        correlation = max(float(errors[1:] @ errors[:-1]), 0) / max(squares, 1e-30)
        months_ahead = len(errors) * periods.length[periods.is_reporting].sum() / weights.sum()
        variance = squares / max(len(errors) - _TERMS, 1) * months_ahead * (1 + correlation) / (1 - correlation)
        return _STANDARD_ERRORS * float(np.sqrt(variance))

    def is_material(self, energy: float, where: Bools, share: float, errors: float = 1) -> bool:
        """Whether the energy at stake in some periods is over a share of expected use, and so many ordinary errors."""
        periods = self.periods
        if abs(energy) <= share * periods.total(np.abs(periods.predicted), periods.is_reporting):
            return False
        errors *= _DOUBT_OF_BILLS if periods.is_billed else 1
        return errors == 0 or abs(energy) > errors * self.ordinary_error(where)

    def suspect(self, code: str, where: Bools, corrected: Floats | None = None) -> Suspicion:
        return Suspicion.of(code, self.periods, where, self.expected if corrected is None else corrected)

    def runs(self, flagged: Bools, min_days: int = 1, bridge: int = 3) -> Iterator[Bools]:
        """Yield each stretch of flagged periods. A few days that are not flagged do not end it."""
        places = np.flatnonzero(flagged)
        if not len(places):
            return
        before = np.append(0, np.cumsum(self.periods.days))
        breaks = np.flatnonzero(before[places[1:]] - before[places[:-1] + 1] > bridge)
        firsts, lasts = places[np.append(0, breaks + 1)], places[np.append(breaks, -1)]
        for index in np.flatnonzero(before[lasts + 1] - before[firsts] >= min_days):
            run = np.zeros_like(flagged)
            run[firsts[index] : lasts[index] + 1] = flagged[firsts[index] : lasts[index] + 1]
            yield run

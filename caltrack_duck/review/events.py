"""Says which of a meter's shifts are events, and which are its project or its routine."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from caltrack_duck.fitting.arrays import Bools
from caltrack_duck.review import shifts
from caltrack_duck.review.periods import YEAR, Periods

# So near the project, a fall in use is taken for work that was done before or after its date.
_NEAR_PROJECT_DAYS = 56


@dataclass(frozen=True)
class Event:
    first_day: int
    last_day: int
    rate: float  # extra use a day
    share: float
    strength: float
    is_lasting: bool = False

    @property
    def days(self) -> int:
        return self.last_day + 1 - self.first_day

    def covers(self, periods: Periods) -> Bools:
        return (periods.first_day >= self.first_day) & (periods.first_day <= self.last_day)


def find(periods: Periods, min_share: float) -> dict[int, list[Event]]:
    """Return the events of each analysis that has any, by its row."""
    found: dict[int, list[Event]] = {}
    is_billed = periods.is_billed[:, None]
    for in_baseline, window in ((True, periods.is_baseline & (periods.length > 0)), (False, periods.is_reporting)):
        for keep, least in ((window & is_billed, 8), (window & ~is_billed, 42)):
            rows = np.flatnonzero(keep.sum(axis=1) >= least)
            if not len(rows):
                continue
            windows = (periods if len(rows) == len(keep) else periods[rows]).packed(keep[rows])
            all_shifts = shifts.find(windows)
            for index in np.flatnonzero(np.abs(all_shifts.share) >= min_share / 2).tolist():
                row = int(rows[all_shifts.window[index]])
                event = _event(all_shifts, index, windows, partial(periods.row, row), in_baseline)
                if event and abs(event.share) >= min_share:
                    found.setdefault(row, []).append(event)
    return {row: [one for one in events if not _is_yearly(one, events)] for row, events in found.items()}


def _event(
    found: shifts.Shifts, index: int, windows: Periods, analysis: Callable[[], Periods], in_baseline: bool
) -> Event | None:
    first, end = found.first[index], found.end[index]
    first_days, days = windows.first_day[found.window[index]], windows.days[found.window[index]]
    count = np.count_nonzero(days)
    event = Event(
        int(first_days[first]),
        int(first_days[end - 1] + days[end - 1]) - 1,
        float(found.rate[index]),
        float(found.share[index]),
        float(found.strength[index]),
    )
    if first > 0 and end < count:
        return event
    # A step. The window alone cannot say whether it is the time before it or after it that is odd.
    window, whole = windows.row(found.window[index]), analysis()
    step, rate = (end, -event.rate) if first == 0 else (first, event.rate)
    before, after = slice(step), slice(step, count)

    def side(part: slice, extra: float) -> Event:
        share = extra / max(abs(window.mean(window.use, part) - extra), abs(event.rate / event.share) / 4)
        return Event(int(window.first_day[part][0]), int(window.end_day[part][-1]) - 1, extra, share, event.strength)

    early, late = side(before, -rate), side(after, rate)
    lasting = replace(late, last_day=int(whole.end_day.max()) - 1, is_lasting=True)
    residuals = window.use - window.predicted
    if in_baseline:
        if early.days <= _NEAR_PROJECT_DAYS:
            return early
        if late.days > _NEAR_PROJECT_DAYS:
            return lasting
        days_in = np.cumsum(np.where(whole.is_reporting, whole.length, 0))
        next_weeks = whole.is_reporting & (days_in <= _NEAR_PROJECT_DAYS)
        carried = (whole.mean(whole.use - whole.predicted, next_weeks) - window.mean(residuals, before)) / rate
        return late if carried < 0.5 else lasting if rate > 0 else None
    # Use that falls from the baseline's own level is the project at work. From well above it, an event has ended.
    raised = window.mean(residuals, before)
    if rate < 0 and raised > -rate / 2 and early.days < late.days:
        return early
    if early.days > _NEAR_PROJECT_DAYS:
        return lasting
    return None if rate < 0 else early if raised < -rate / 2 else lasting


def _is_yearly(event: Event, events: list[Event]) -> bool:
    """The same shift on the same dates of another year is routine."""
    for other in events:
        if other is not event and 0.5 < other.rate / event.rate < 2:
            offset = YEAR if other.first_day > event.first_day else -YEAR
            shared = min(event.last_day + offset, other.last_day) - max(event.first_day + offset, other.first_day)
            if shared > max(event.days, other.days) / 2:
                return True
    return False

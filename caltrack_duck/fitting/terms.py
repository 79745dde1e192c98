"""The terms of a regression on the calendar and the weather, and their values over days or hours.

A term is a variable, perhaps times a yearly wave, perhaps on one kind of day only. Arrays are (..., period), and
a design is (..., term, period), so that one call serves many meters or many hours of the day.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio

YEAR_DAYS = 365.2425


@dataclass(frozen=True)
class Term:
    """`spread` is the expected size of its coefficient, in units of the noise. Its penalty is 1/spread²."""

    group: str
    spread: float
    variable: str = "one"  # or degrees_below, degrees_above, either after lagged_, ramp, or a key of Conditions.values
    days: str = "all"  # or a kind of day
    knot: int | None = None  # which of the temperature knots or the ramps
    wave: str | None = None  # cos or sin
    cycles: int = 0  # of the wave, in a year


@dataclass(frozen=True)
class Conditions:
    day_number: Ints  # days since 1970
    values: Mapping[str, Floats]  # with "temperature", in °F; none is NaN
    is_kind: Callable[[str, Ints], Bools]  # whether days are of a kind
    knots_f: Floats = field(default_factory=lambda: np.empty(0))  # (..., knot)
    ramp_days: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # (..., edge): ramps run edge to edge


def design(terms: Sequence[Term], given: Conditions) -> Floats:
    day = given.day_number
    first_day = day.min()
    angles, offsets = np.arange(first_day, day.max() + 1) * (2 * np.pi / YEAR_DAYS), day - first_day

    @cache
    def is_kind(kind: str) -> Bools:
        return given.is_kind(kind, day)

    matrix = np.empty((*day.shape[:-1], len(terms), day.shape[-1]))
    for index, term in enumerate(terms):
        values = _variable(term, given)
        if term.wave:
            values = values * getattr(np, term.wave)(term.cycles * angles).take(offsets)
        matrix[..., index, :] = values if term.days == "all" else np.where(is_kind(term.days), values, 0)
    return matrix


def _variable(term: Term, given: Conditions) -> Floats | float:
    if term.knot is None:
        return 1.0 if term.variable == "one" else given.values[term.variable]
    if term.variable == "ramp":
        start, end = (given.ramp_days[..., term.knot + step, None] for step in (0, 1))
        return np.clip((given.day_number - start) / (end - start), 0, 1)
    lag = given.values["lag_3_days"] if term.variable.startswith("lagged_") else 0
    above = given.values["temperature"] + lag - given.knots_f[..., term.knot, None]
    return np.maximum(above if term.variable.endswith("above") else -above, 0)


def quantiles(values: Floats, is_counted: Bools, shares: Floats) -> Floats:
    """Return (..., share), interpolated between the counted values of each row; 0 where there are none."""
    ordered = np.sort(np.where(is_counted, values, np.inf), axis=-1)
    ordered[np.isinf(ordered)] = 0
    places = np.maximum(is_counted.sum(axis=-1, keepdims=True) - 1, 0) * shares
    low, high = (np.take_along_axis(ordered, side(places).astype(np.int64), axis=-1) for side in (np.floor, np.ceil))
    return low + (high - low) * (places % 1)


def trailing_mean(values: Floats, periods: int) -> Floats:
    """Return the mean of each value and those just before it, of which `periods` count, less any that are NaN."""
    is_known = ~np.isnan(values)
    totals, counts = np.where(is_known, values, 0).cumsum(), is_known.cumsum()
    totals[periods:], counts[periods:] = totals[periods:] - totals[:-periods], counts[periods:] - counts[:-periods]
    return ratio(totals, counts)

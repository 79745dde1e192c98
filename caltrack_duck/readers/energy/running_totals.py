"""Tells a dial's running totals, which only climb, from use. The fast path reads this, so it imports little."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context

Floats = NDArray[np.float64]

# Use can rise from summer to winter, but not for this many readings, nor by such small steps.
_MANY_RISES = 10
_SMALL_STEP = 0.1
# Use is never so steady that it gains less than this share of itself from one reading to the next, and never falls.
_CREEP = 0.001
_LONGEST_CREEP = 10
REMEDY = "If they are running totals, give --cumulative, and if not --no-cumulative (or cumulative in caltrack.toml)."


def mostly_rises(values: Floats) -> bool:
    """Whether readings that are said to be a dial's, in order of time, look it."""
    steps = np.diff(values[np.isfinite(values)])
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    return falls <= rises // 5 or (falls == 1 and rises > 1 and -steps.min() > 10 * steps.max())


def only_climbs(values: Floats) -> bool:
    """Whether readings look like a dial's, though nothing says so."""
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    rises, falls = steps[steps > 0], -steps[steps < 0]
    if len(rises) < 4:
        return False
    # A dial may roll over, or be changed.
    if len(falls) > len(rises) // 50 + int(len(falls) == 1 and falls[0] > 30 * np.median(rises)):
        return False
    return len(rises) >= _MANY_RISES or bool(np.median(rises) < _SMALL_STEP * np.abs(values).max())


def _creeps(values: Floats) -> bool:
    """Whether they look like a dial that has moved too seldom for `only_climbs`, as a gas meter's does in summer."""
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    if not len(steps) or steps.min() < 0:
        return False
    # Less than this is the noise of arithmetic.
    return bool(1e-9 * values[0] < steps.sum() < _CREEP * min(len(steps), _LONGEST_CREEP) * values[0])


def _only_counts(values: Floats) -> bool:
    """1, 2, 3 and so on is no real dial. It is made-up data, which people load to try things out."""
    distinct = np.unique(values[np.isfinite(values)])
    return bool(distinct[0] in (0, 1) and np.median(np.diff(distinct)) == 1)


def check(series: Iterable[tuple[str, Floats]], context: Context) -> None:
    """Refuse a file of dials that are not called so. Each series has a name, and its values in order of time."""
    if context.options.cumulative is not None:
        return
    moving = [(name, values) for name, values in series if len(np.unique(values[np.isfinite(values)])) > 1]
    varied = [(name, values) for name, values in moving if len(np.unique(values)) > 4]
    dials = [(name, values) for name, values in varied if only_climbs(values)]
    if not dials and (dials := [(name, values) for name, values in moving if _creeps(values)]):
        varied = moving
    if not dials:
        return
    problem = f"The values of {dials[0][0]} only climb, as those of a meter's dial or register do."
    if 2 * sum(not _only_counts(values) for _, values in dials) >= len(varied):
        raise CaltrackError(f"{problem} {REMEDY}")
    context.warn(f"{problem} They were taken as use. Load dials from a file of their own, with --cumulative.")

"""A ridge regression of each event hour on the days before and after it, in which nearer days count for more.

Its terms and their design are those of the flexible methods.
"""

from itertools import pairwise

import numpy as np

from caltrack_duck.fitting import term_ridge, terms
from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.terms import Term
from caltrack_duck.grid_events.window import NO_REASON, TOO_FEW_DAYS, TOTAL, Estimate, Window, summed

MIN_DAYS = 5  # of the event's own type
_TERMS = [
    Term("level", 1e4, days="alike"),
    Term("level", 1e4, days="other"),
    *(Term("day of the week", 0.5, days=str(day)) for day in range(7)),
    Term("trend", 0.05, "days_later"),
    Term("temperature", 0.14, "temperature"),
    Term("temperature", 0.07, "temperature", days="other"),
    Term("temperature", 0.07, "degrees_below", knot=0),
    Term("temperature", 0.07, "degrees_above", knot=1),
]
_KNOT_SHARES = np.array([1 / 3, 2 / 3])
# Those spreads suit a noisy meter. One takes this share of the penalties if that cuts its left-out squares enough.
_LOOSE, _CLEARLY_BETTER = 1e-4, 0.7
_PENALTIES = np.array([np.diag([share / term.spread**2 for term in _TERMS]) for share in (1.0, _LOOSE)])


def estimate(window: Window) -> Estimate:
    warmer_f, is_used = _usable_temperatures(window)
    has_enough = is_used[window.alike].sum(axis=0) >= MIN_DAYS
    is_used &= has_enough
    weights = np.where(is_used, window.nearness, 0)
    # A used day has all of the event's hours. Any other hour that it lacks takes the mean.
    means = window.mean(weights, slice(None))
    centred = np.where(window.is_read, window.usage - np.where(np.isnan(means), 0, means)[:, None], 0)
    # Meters of one station that lack the same days share one factorization, so they are put side by side.
    patterns = np.vstack([np.packbits(is_used, axis=0), window.feeds])
    order = np.lexsort(patterns)
    starts = np.flatnonzero(np.diff(patterns[:, order], prepend=-1).any(axis=0))
    first = order[starts]
    design = _design(window, warmer_f[:, first].T, is_used[:, first].T)
    fitted = _fitted(design, weights[:, first].T, starts, centred.take(order, axis=2)).take(order.argsort(), axis=2)
    reason = np.where(has_enough, NO_REASON, TOO_FEW_DAYS)
    return Estimate(means + fitted[:, 0], is_used, reason, np.where(window.is_read, centred - fitted, 0))


def _usable_temperatures(window: Window) -> tuple[Floats, Bools]:
    """Return degrees above the occasion's, and the days to use. A meter with too few temperatures does without."""
    is_known = ~np.isnan(window.warmer_f)
    has_enough = (window.is_usable & is_known)[window.alike].sum(axis=0) >= MIN_DAYS
    return np.where(is_known & has_enough, window.warmer_f, 0.0), window.is_usable & (is_known | ~has_enough)


def _design(window: Window, warmer_f: Floats, is_used: Bools) -> Floats:
    """Return it by pattern, term and day."""
    offsets = np.broadcast_to(window.offsets, warmer_f.shape)
    is_alike = np.arange(len(window.offsets)) < window.alike.stop
    kinds = {"alike": is_alike, "other": ~is_alike} | {str(day): window.offsets % 7 == day for day in range(7)}
    values = {"temperature": warmer_f, "days_later": offsets.astype(np.float64)}
    knots_f = terms.quantiles(warmer_f, is_used, _KNOT_SHARES)
    return terms.design(_TERMS, terms.Conditions(offsets, values, lambda kind, _: kinds[kind], knots_f))


def _fitted(design: Floats, weights: Floats, starts: Ints, usage: Floats) -> Floats:
    """Fit with both penalties, and return the values of each meter's choice. A pattern's meters begin at its start."""
    solvers = np.linalg.inv(term_ridge.gram(design, weights) + _PENALTIES[:, None]) @ (design * weights[:, None, :])
    edges, both = np.append(starts, usage.shape[2]), np.empty((len(_PENALTIES), *usage.shape))
    for pattern, (start, end) in enumerate(pairwise(edges.tolist())):
        coefficients = solvers[:, pattern, None] @ usage[..., start:end]
        np.matmul(design[pattern].T, coefficients, out=both[..., start:end])
    leverages = np.einsum("gtd,pgtd->pdg", design, solvers)
    scales = np.repeat(weights.T / np.maximum(1 - leverages, 1e-6) ** 2, np.diff(edges), axis=2)
    firm_squares, loose_squares = summed((usage[TOTAL] - both[:, TOTAL]) ** 2, scales)
    firm, loose = both
    np.copyto(firm, loose, where=loose_squares < _CLEARLY_BETTER * firm_squares)
    return firm

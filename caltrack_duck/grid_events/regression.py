"""A ridge regression of each event hour on the days before and after it, in which nearer days count for more.

Its terms and their design are those of the flexible methods.
"""

import numpy as np

from caltrack_duck.fitting import term_ridge, terms
from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.terms import Term
from caltrack_duck.grid_events.window import NO_REASON, TOO_FEW_DAYS, TOTAL, Estimate, Window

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


def nearness(window: Window) -> Floats:
    return 1 / np.maximum(abs(window.offsets), 1)


def estimate(window: Window) -> Estimate:
    temperature_f, is_used = _usable_temperatures(window)
    weights = is_used * nearness(window)
    # A used day has all of the event's hours. Any other hour that it lacks takes the mean.
    means = window.mean(weights)
    centred = (window.read_usage - np.nan_to_num(means)[:, None, :]) * window.is_read
    # Meters of one station that lack the same days share one factorization.
    patterns = np.column_stack([weights, temperature_f])
    rows = patterns.view(f"V{patterns[0].nbytes}").ravel()
    _, first, shared = np.unique(rows, return_index=True, return_inverse=True)
    design = _design(window, temperature_f[first], is_used[first])
    firm, firm_squares = _fit(design, weights[first], shared, centred, 1.0)
    loose, loose_squares = _fit(design, weights[first], shared, centred, _LOOSE)
    fitted = np.where((loose_squares < _CLEARLY_BETTER * firm_squares)[:, None, None], loose, firm)
    reason = np.where((is_used & window.is_alike).sum(axis=1) < MIN_DAYS, TOO_FEW_DAYS, NO_REASON)
    return Estimate(means + fitted[:, window.middle], is_used, reason, (centred - fitted) * window.is_read)


def _usable_temperatures(window: Window) -> tuple[Floats, Bools]:
    """Return degrees above the occasion's, and the days to use. A meter with too few temperatures does without."""
    above = window.temperature_f - window.temperature_f[:, [window.middle]]
    is_known = ~np.isnan(above)
    has_enough = (window.is_alike & is_known).sum(axis=1, keepdims=True) >= MIN_DAYS
    return np.where(is_known & has_enough, above, 0.0), window.is_usable & (is_known | ~has_enough)


def _design(window: Window, temperature_f: Floats, is_used: Bools) -> Floats:
    offsets = np.broadcast_to(window.offsets, temperature_f.shape)
    is_alike = window.is_of_type
    kinds = {"alike": is_alike, "other": ~is_alike} | {str(day): window.offsets % 7 == day for day in range(7)}
    values = {"temperature": temperature_f, "days_later": offsets.astype(np.float64)}
    knots_f = terms.quantiles(temperature_f, is_used, _KNOT_SHARES)
    return terms.design(_TERMS, terms.Conditions(offsets, values, lambda kind, _: kinds[kind], knots_f))


def _fit(design: Floats, weights: Floats, shared: Ints, usage: Floats, firmness: float) -> tuple[Floats, Floats]:
    """Return the fitted values, and each meter's weighted squares of its totals' left-out residuals."""
    penalties = np.diag([firmness / term.spread**2 for term in _TERMS])
    solver = np.linalg.inv(term_ridge.gram(design, weights) + penalties) @ (design * weights[:, None, :])
    leverages = np.einsum("gtd,gtd->gd", design, solver)
    fitted = design[shared].swapaxes(1, 2) @ (solver[shared] @ usage)
    left_out = (usage - fitted)[:, :, TOTAL] / np.maximum(1 - leverages, 1e-6)[shared]
    return fitted, (weights[shared] * left_out**2).sum(axis=1)

"""Finds the stretches of a window in which use stands apart from the rest, many windows at once.

Use is regressed on the method's prediction, the temperature and the calendar, within the window. So savings are no
shift, even those that follow the seasons.
"""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.review import stretches, wander
from caltrack_duck.review.periods import Periods
from caltrack_duck.review.wander import Wander

# A day counts for at most this many standard deviations from its neighbours.
_SPIKE = 2.5
# A shift of this share must be this many standard errors. Buildings often change a little, so a small one needs more.
_SHARES, _STRENGTHS = (0.1, 0.25), (8.0, 3.0)
_SHARE_PENALTY = 0.02


@dataclass(frozen=True)
class Shifts:
    """An entry per shift."""

    window: Ints
    first: Ints  # places among the window's periods
    end: Ints
    rate: Floats  # extra use a day
    share: Floats  # of the use expected without it
    strength: Floats  # in standard errors


def find(windows: Periods) -> Shifts:
    """The windows are all of days, or all of bills."""
    is_billed = bool(windows.is_billed.any())
    errors = wander.OF_BILLS if is_billed else wander.OF_DAYS
    level = ratio((np.abs(windows.use) * windows.length).sum(axis=1), windows.length.sum(axis=1))[:, None]
    found = _search(windows, level, errors, is_billed)
    rows = np.flatnonzero(found[:, 0, 1])
    return _measured(windows[rows], rows, found[rows], level[rows], errors, is_billed)


def _search(windows: Periods, level: Floats, errors: Wander, is_billed: bool) -> Ints:
    is_used = windows.length > 0
    # Like a logarithm, so that a share is the same step in any season. Unlike one, it is defined at zero and below.
    use, predicted = (np.arcsinh(ratio(2 * values, level)) for values in (windows.use, windows.predicted))
    covariates = _covariates(windows, predicted, is_billed)
    design = np.where(is_used[:, None], errors.filtered(covariates), 0)
    to_basis = np.linalg.inv(np.linalg.cholesky(_gram(design)))
    basis = to_basis @ design
    if not is_billed:
        fitted = ((basis @ errors.filtered(use)[:, :, None]).swapaxes(1, 2) @ to_basis @ covariates)[:, 0]
        use -= _spikes(np.where(is_used, use - fitted, 0), is_used)
    return stretches.search(basis, np.where(is_used, errors.filtered(use), 0), is_used.sum(axis=1), errors, is_billed)


def _measured(windows: Periods, rows: Ints, found: Ints, level: Floats, errors: Wander, is_billed: bool) -> Shifts:
    """Fit each window's stretches together, and drop the least clear until all that are left are clear."""
    places, is_used, predicted = np.arange(windows.use.shape[1]), windows.length > 0, ratio(windows.predicted, level)
    inside = (places >= found[:, :, :1]) & (places < found[:, :, 1:])
    weights = ratio(np.where(inside, windows.length[:, None], 0), inside @ windows.length[:, :, None])
    # A shift may be so much a day, a share of what is expected, or both.
    varying = np.where(inside & (not is_billed), predicted[:, None] - weights @ predicted[:, :, None], 0)
    raw = np.concatenate([inside, varying, _covariates(windows, predicted, is_billed), windows.use[:, None]], axis=1)
    # Noise grows with use, but does not vanish with it.
    root = np.sqrt(windows.length / windows.days.max(initial=1)) / (np.abs(predicted) + 1)
    columns = np.where(is_used[:, None], errors.filtered(raw * root[:, None]), 0)
    design, target, slots = columns[:, :-1], columns[:, -1], np.arange(found.shape[1])
    gram, moments = _gram(design), design @ target[:, :, None]
    # Where the prediction is flat, the shares of two stretches could otherwise stand in for a third.
    gram[:, len(slots) + slots, len(slots) + slots] += _SHARE_PENALTY * gram[:, slots, slots]
    used, is_kept = (weights @ windows.use[:, :, None])[:, :, 0], found[:, :, 1] > 0
    while True:
        is_term = np.hstack([is_kept, is_kept, np.ones((len(rows), gram.shape[1] - 2 * len(slots)), dtype=bool)])
        normal = np.where(is_term[:, None] & is_term[:, :, None], gram, np.eye(gram.shape[1]))
        # The covariates may be all but collinear. Multiplying by the inverse would spread their rounding to the rates.
        coefficients = np.linalg.solve(normal, np.where(is_term[:, :, None], moments, 0))
        inverse = np.linalg.inv(normal)
        noise = stretches.noise(target - (coefficients.swapaxes(1, 2) @ design)[:, 0], is_used.sum(axis=1))
        rate = coefficients[:, slots, 0]
        strength = np.minimum(ratio(np.abs(rate), np.sqrt(inverse[:, slots, slots]) * noise[:, None], np.inf), 999)
        doubtful = np.flatnonzero((is_kept & (strength < min(_STRENGTHS))).any(axis=1))
        if not len(doubtful):
            break
        is_kept[doubtful, np.where(is_kept, strength, np.inf)[doubtful].argmin(axis=1)] = False
    # The filter sizes a shift mostly by its edges. What its other days say counts for half.
    left = windows.use - np.matmul(coefficients.swapaxes(1, 2), raw[:, :-1])[:, 0]
    outside = ratio(np.where(inside, 0, windows.length[:, None]), ~inside @ windows.length[:, :, None])
    rate = rate + ((weights - outside) @ left[:, :, None])[:, :, 0] / 2
    # Next to nothing is no base for a share.
    share = ratio(rate, np.maximum(np.abs(used - rate), 0.25 * level))
    is_clear = is_kept & (strength >= np.interp(np.abs(share), _SHARES, _STRENGTHS))
    first, end = found[is_clear].T
    return Shifts(rows[is_clear.nonzero()[0]], first, end, rate[is_clear], share[is_clear], strength[is_clear])


def _covariates(windows: Periods, predicted: Floats, is_billed: bool) -> Floats:
    cold = (60 - windows.temperature_f) / 10
    columns = [np.ones_like(cold), predicted, cold]
    if not is_billed:
        is_weekend = (windows.first_day + 3) % 7 >= 5
        # From about Christmas Eve to the New Year.
        is_year_end = (windows.first_day * 4 + 33) % 1461 < 36
        columns += [np.maximum(cold, 0), wander.smoothed(cold, 0.7), is_weekend, np.where(is_weekend, predicted, 0)]
        columns += [np.where(is_year_end & ~is_weekend, predicted, 0)]
    return np.stack(columns, axis=1)


def _gram(design: Floats) -> Floats:
    gram = design @ design.swapaxes(1, 2)
    return gram + np.eye(gram.shape[1]) * (1e-8 * gram[:, :1, :1] + 1e-30)


def _spikes(residuals: Floats, is_used: Bools) -> Floats:
    """Return how far each day lies beyond the usual spread about the median of the nine days around it."""
    padded = np.pad(residuals, ((0, 0), (4, 4)), mode="reflect")
    # The median of three medians of three is as good here, and needs no sort.
    apart = np.where(is_used, residuals - _medians(_medians(padded, 3), 1), 0)
    spread = _SPIKE * stretches.noise(apart, is_used.sum(axis=1))[:, None]
    return apart - np.clip(apart, -spread, spread)


def _medians(values: Floats, reach: int) -> Floats:
    one, middle, other = values[:, : -2 * reach], values[:, reach:-reach], values[:, 2 * reach :]
    return np.maximum(np.minimum(one, other), np.minimum(np.maximum(one, other), middle))

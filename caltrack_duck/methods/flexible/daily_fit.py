"""Fits a year of days for many meters: chooses the penalty, damps unusual days, and measures the error.

Arrays are (meter, day), and a design is (meter, term, day). Every meter has every day of its window.
"""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting import fit_statistics, term_ridge, terms
from caltrack_duck.fitting.arrays import ROUNDING, Bools, Floats, Ints, ratio
from caltrack_duck.fitting.term_ridge import Folds, Sums
from caltrack_duck.methods.flexible import forecast
from caltrack_duck.methods.flexible.form import Form

# Multiples of the usual penalties. A tie goes to the earlier.
STRENGTHS = np.array([1, 0.1, 0.003])
_BLOCKS, _QUARTERS = 12, 4
# Huber's weights start at three standard deviations, as judged from the median miss.
_UNUSUAL, _REWEIGHTINGS = 3 * 1.4826, 3
# The ramps' penalties are those of a Cauchy prior, with a scale of this many times their spread.
_STEP = 2


@dataclass(frozen=True)
class Fit:
    coefficients: Floats
    strength: Floats
    weights: Floats  # below 1 on unusual days
    stiffness: Floats  # by ramp
    residuals: Floats  # 0 on days that are not used
    quarters: Ints  # that have a used day
    held_out_rmse: Floats
    day_error: Floats
    level_error: Floats


def fit(form: Form, design: Floats, usage: Floats, is_used: Bools, has_floor: Bools) -> Fit:
    mean = ratio(np.where(is_used, usage, 0).sum(axis=1), is_used.sum(axis=1))[:, None]
    centred = np.where(is_used, usage - mean, 0)
    edges = np.arange(_BLOCKS + 1) * usage.shape[1] // _BLOCKS
    blocks = [slice(*edges[block : block + 2]) for block in range(_BLOCKS)]
    recent = np.where(is_used, form.recency(np.arange(usage.shape[1])), 0)
    sums = [term_ridge.sums(design[..., block], centred[:, block], recent[:, block]) for block in blocks]

    def folds(members: Ints) -> Folds:
        own = [sum((sums[block] for block in fold[1:]), sums[fold[0]]) for fold in members]
        return Folds(design, [[blocks[block] for block in fold] for fold in members], own)

    def errors(left_out: Folds, strength: Floats) -> Floats:
        predicted = forecast.floored(mean + left_out.held_out(form.penalties(strength)), has_floor)
        return np.where(is_used, usage - predicted, 0)

    # Scattered months leave every season in the fit, as a real forecast does, so they judge the penalty.
    scattered = folds(np.arange(_BLOCKS).reshape(-1, _QUARTERS).T)
    squares = np.array([(errors(scattered, strength) ** 2).sum(axis=1) for strength in STRENGTHS])
    rounding = ROUNDING * np.where(is_used, usage**2, 0).sum(axis=1)
    strength = STRENGTHS[(squares <= squares.min(axis=0) * (1 + 1e-9) + rounding * 1e-6).argmax(axis=0)]

    coefficients, weights, stiffness = _reweighted(form, design, centred, recent, scattered.whole, strength, rounding)
    coefficients[:, 0] += mean[:, 0]
    fitted = forecast.settle(form, coefficients, term_ridge.predict(design, coefficients), usage, is_used, has_floor)
    residuals = np.where(is_used, usage - fitted, 0)
    # A whole quarter is long enough for the level to wander, so quarters judge the error.
    missed = errors(folds(np.arange(_BLOCKS).reshape(_QUARTERS, -1)), strength)
    measured = _errors(usage, missed, is_used, edges[:: _BLOCKS // _QUARTERS])
    return Fit(coefficients, strength, weights, stiffness, residuals, *measured)


def _reweighted(
    form: Form, design: Floats, usage: Floats, recent: Floats, whole: Sums, strength: Floats, rounding: Floats
) -> tuple[Floats, Floats, Floats]:
    """Refit with less weight on unusual days, and less penalty on the level where it makes a large step.

    One odd day at the baseline's end then does not set the level, and a lasting step does not pass for a season.
    """
    coefficients, is_used, least = whole.solve(form.penalties(strength)), recent > 0, np.sqrt(rounding)[:, None]
    for _ in range(_REWEIGHTINGS):
        misses = np.where(is_used, np.abs(usage - term_ridge.predict(design, coefficients)), 0)
        limit = _UNUSUAL * terms.quantiles(misses, is_used, np.array([0.5])) + least
        weights = np.minimum(ratio(limit, misses, 1.0), 1)
        scale = _STEP * form.spreads[form.ramps] * (root_mean_square(misses, is_used)[:, None] + least)
        stiffness = 2 / (1 + ratio(coefficients[:, form.ramps], scale) ** 2)
        # Only the few days that lose weight need be summed again.
        days = np.argsort(weights == 1, axis=1, kind="stable")[:, : (weights < 1).sum(axis=1).max()]
        rows = np.arange(len(days))[:, None]
        lost = (recent * (1 - weights))[rows, days]
        damped = whole - term_ridge.sums(design[rows, :, days].swapaxes(1, 2), usage[rows, days], lost)
        coefficients = damped.solve(form.penalties(strength, stiffness))
    return coefficients, weights, stiffness


def _errors(usage: Floats, missed: Floats, is_used: Bools, edges: Ints) -> tuple[Ints, Floats, Floats, Floats]:
    """Split held-out errors into each quarter's mean, which does not average out, and the rest, which does."""
    quarter = np.searchsorted(edges, np.arange(is_used.shape[1]), side="right")[:, None] == np.arange(1, _QUARTERS + 1)
    days = is_used.astype(float) @ quarter
    lasting = np.where(is_used, ratio(missed @ quarter, days) @ quarter.T, 0)
    held_out, level, passing = (root_mean_square(part, is_used) for part in (missed, lasting, missed - lasting))
    rho = np.clip(autocorrelation(usage, missed - lasting, is_used), 0, 0.95)
    return (days > 0).sum(axis=1), held_out, passing * np.sqrt((1 + rho) / (1 - rho)), level


def root_mean_square(residuals: Floats, is_used: Bools) -> Floats:
    return np.sqrt(ratio((residuals**2).sum(axis=1), is_used.sum(axis=1)))


def autocorrelation(usage: Floats, residuals: Floats, is_used: Bools) -> Floats:
    """Of each used day's residual with that of the used day before."""
    order = np.argsort(~is_used, axis=1, kind="stable")
    packed_usage, packed = (np.take_along_axis(each, order, axis=1) for each in (usage, residuals))
    return fit_statistics.autocorrelation(packed_usage, packed, np.take_along_axis(is_used, order, axis=1))

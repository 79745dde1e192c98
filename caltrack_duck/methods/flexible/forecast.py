"""From a fitted baseline to a forecast, and what each group of terms adds to it.

The leading axis is the meter for days, and the hour of the day for hours.
"""

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.methods.flexible.form import GROUPS, Form

PARTS = (*GROUPS, "floor")
_IS_CENTRED = np.array([group not in ("base", "sun") for group in GROUPS])
_NEWTON_STEPS = 4


def floored(predicted: Floats, has_floor: Bools) -> Floats:
    return np.where(has_floor[:, None], np.maximum(predicted, 0), predicted)


def settle(form: Form, coefficients: Floats, fitted: Floats, usage: Floats, is_used: Bools, has_floor: Bools) -> Floats:
    """Give the coefficients the constant that makes the baseline's total right, and the level's last step.

    Unusual days weigh less in the fit, and a floor at zero adds use, so without this the model would be biased.
    `fitted` is what they predict as they are. Return the baseline's new predictions.
    """
    for _ in range(_NEWTON_STEPS):
        is_free = is_used & ((fitted > 0) | ~has_floor[:, None])
        shift = ratio(np.where(is_used, usage - floored(fitted, has_floor), 0).sum(axis=1), is_free.sum(axis=1))
        coefficients[:, 0] += shift
        fitted = fitted + shift[:, None]
    coefficients[:, -1] = -coefficients[:, form.ramps] @ form.taken_back
    return floored(fitted, has_floor)


def usual(design: Floats, is_counted: Bools) -> Floats:
    """Return each term's mean."""
    return ratio((design @ is_counted[..., None].astype(float))[..., 0], is_counted.sum(axis=1, keepdims=True))


def groups(form: Form, design: Floats, coefficients: Floats, means: Floats) -> Floats:
    """Return (row, group, period). A column of the design may be one period's, or the sum of several.

    `means` are the terms' in the baseline. The sun counts in full, other groups by how far they are from usual.
    """
    by_group = coefficients[:, None, :] * form.members
    moved = (by_group @ means[..., None]) * _IS_CENTRED[:, None]
    moved[:, 0] = -moved.sum(axis=1)
    return by_group @ design - moved * design[:, :1]


def parts(form: Form, design: Floats, coefficients: Floats, means: Floats, has_floor: Bools) -> Floats:
    """Return (row, part, period), which sums over its parts to the prediction."""
    by_group = groups(form, design, coefficients, means)
    total = by_group.sum(axis=1)
    return np.concatenate([by_group, (floored(total, has_floor) - total)[:, None]], axis=1)


def by_cell(all_parts: Floats, cell: Ints, is_counted: Bools, cells: int) -> dict[str, Floats]:
    """Return each part's sums over the counted periods of each cell."""
    index = np.where(is_counted, cell, cells).ravel()
    sums = np.array([np.bincount(index, part.ravel(), cells + 1) for part in all_parts.swapaxes(0, 1)], np.float64)
    return dict(zip(PARTS, sums[:, :cells], strict=True))


def total(all_parts: Floats) -> Floats:
    """The floor is added last, so that a prediction that it lifts is exactly zero."""
    return all_parts[:, :-1].sum(axis=1) + all_parts[:, -1]

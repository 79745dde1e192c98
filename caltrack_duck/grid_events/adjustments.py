"""Same-day adjustments: move a baseline by what the meter used before the event."""

import numpy as np

from caltrack_duck.fitting.arrays import Floats, ratio
from caltrack_duck.grid_events.window import (
    EARLIER,
    LEAD,
    NO_ADJUSTMENT_READINGS,
    NO_REASON,
    TOTAL,
    Estimate,
    Window,
    summed,
)

# The ridge penalty of a fitted adjustment, as a share of each term's own sum of squares.
_SHRINKAGE = 0.4


def adjusted(window: Window, estimate: Estimate, kind: str | None, cap: float) -> Estimate:
    """The adjustment moves the event's total by at most the share `cap` of it."""
    if kind is None:
        return estimate
    values, reason = estimate.values, estimate.reason
    if kind == "fitted":
        shift = _fitted_shift(window, estimate)
    else:
        excess = np.where(window.is_read[LEAD, 0], window.usage[LEAD, 0] - values[LEAD], np.nan)
        reason = np.where((reason == NO_REASON) & np.isnan(excess), NO_ADJUSTMENT_READINGS, reason)
        # Nothing can be scaled from a lead in which a site usually uses nothing, or exports.
        shift = excess * window.hours if kind == "additive" else ratio(excess, values[LEAD]) * values
    if np.isfinite(cap):
        shift = shift * np.minimum(ratio(cap * abs(values[TOTAL]), abs(shift[TOTAL]), 1.0), 1)
    return Estimate(values + shift, estimate.is_used, reason)


def _fitted_shift(window: Window, estimate: Estimate) -> Floats:
    """Carry the regression's errors before the event into it, as far as they carried on the meter's other days."""
    assert estimate.residuals is not None
    residuals, weights = estimate.residuals, np.where(estimate.is_used, np.sqrt(window.nearness), 0)
    with_lead, with_earlier = (summed(residuals, residuals[column] * weights) for column in (LEAD, EARLIER))
    # The floor keeps the residuals of an exact fit from being taken for a signal.
    floor = 1e-6 * estimate.values[TOTAL] ** 2 + 1e-12
    lead, earlier = (1 + _SHRINKAGE) * np.array([with_lead[LEAD], with_earlier[EARLIER]]) + floor
    # Two slopes, by Cramer's rule.
    shared = with_lead[EARLIER]
    on_lead, on_earlier = earlier * with_lead - shared * with_earlier, lead * with_earlier - shared * with_lead
    return (on_lead * residuals[LEAD, 0] + on_earlier * residuals[EARLIER, 0]) / (lead * earlier - shared**2)

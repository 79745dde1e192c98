"""Baselines that average some of the days before an event."""

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.grid_events.window import NO_REASON, NO_TEMPERATURE, TOO_FEW_DAYS, TOTAL, Estimate, Window
from caltrack_duck.settings.event_baselines import Rule

# So that the order of a sum cannot break a tie.
_DECIMALS = 9


def estimate(window: Window, rule: Rule) -> Estimate:
    # From here on the days run backwards from the event, so that a stable sort gives a tie to the later day.
    earlier = slice(window.middle - 1, None, -1)
    is_eligible = window.is_alike[:, earlier]
    reason = np.where(is_eligible.sum(axis=1) < rule.needed, TOO_FEW_DAYS, NO_REASON)
    if rule.kind == "weather":
        distance = abs(window.temperature_f[:, earlier] - window.temperature_f[:, [window.middle]])
        is_eligible = is_eligible & ~np.isnan(distance)
        reason[(reason == NO_REASON) & (is_eligible.sum(axis=1) < rule.needed)] = NO_TEMPERATURE
        is_kept = _ranked(distance, is_eligible, 0, rule.kept)
    else:
        is_kept = is_eligible & (is_eligible.cumsum(axis=1) <= rule.needed)
        if rule.kept < rule.needed:
            totals = window.usage[:, earlier, TOTAL]
            skipped = (rule.needed - rule.kept) // 2 if rule.kind == "middle" else 0
            is_kept = _ranked(totals if rule.kind == "low" else -totals, is_kept, skipped, rule.kept)
    is_used = np.zeros_like(window.is_alike)
    is_used[:, earlier] = is_kept
    return Estimate(window.mean(is_used.astype(np.float64)), is_used, reason)


def _ranked(scores: Floats, is_eligible: Bools, skipped: int, kept: int) -> Bools:
    """Keep some eligible days, from the lowest score up."""
    order = np.argsort(np.where(is_eligible, scores.round(_DECIMALS), np.inf), axis=1, kind="stable")
    is_kept = np.zeros_like(is_eligible)
    np.put_along_axis(is_kept, order[:, skipped : skipped + kept], True, axis=1)
    return is_kept & is_eligible

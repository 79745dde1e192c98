"""Baselines that average some of the days before an event."""

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.grid_events.window import NO_REASON, NO_TEMPERATURE, TOO_FEW_DAYS, TOTAL, Estimate, Window
from caltrack_duck.settings.event_baselines import Rule

# So that the order of a sum cannot break a tie.
_DECIMALS = 9


def estimate(window: Window, rule: Rule) -> Estimate:
    is_eligible = window.is_usable[window.earlier]
    reason = np.where(window.usable_so_far[-1] < rule.needed, TOO_FEW_DAYS, NO_REASON)
    if rule.kind == "weather":
        distance = abs(window.warmer_f[window.earlier])
        is_eligible = is_eligible & ~np.isnan(distance)
        reason[(reason == NO_REASON) & (is_eligible.sum(axis=0) < rule.needed)] = NO_TEMPERATURE
        is_kept = _ranked(distance, is_eligible, 0, rule.kept)
    else:
        is_kept = is_eligible & (window.usable_so_far <= rule.needed)
        if rule.kept < rule.needed:
            totals = window.usage[TOTAL, window.earlier]
            skipped = (rule.needed - rule.kept) // 2 if rule.kind == "middle" else 0
            is_kept = _ranked(totals if rule.kind == "low" else -totals, is_kept, skipped, rule.kept)
    return Estimate(window.mean(is_kept.astype(np.float64), window.earlier), is_kept, reason)


def _ranked(scores: Floats, is_eligible: Bools, skipped: int, kept: int) -> Bools:
    """Keep some eligible days, from the lowest score up. The days run backwards, so a tie goes to the later one."""
    order = np.argsort(np.where(is_eligible, scores.round(_DECIMALS), np.inf), axis=0, kind="stable")
    is_kept = np.zeros_like(is_eligible)
    is_kept[order[skipped : skipped + kept], np.arange(scores.shape[1])] = True
    return is_kept & is_eligible

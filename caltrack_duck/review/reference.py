"""What one meter would use if nothing were wrong with it.

A method's own predictions will not do: a fault in the baseline bends them towards itself.
"""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.review.periods import Periods

# Use outside these multiples of the expected is not ordinary.
LOW, HIGH = 0.5, 2.0
_SEASON_DAYS = 90


@dataclass(frozen=True)
class Reference:
    expected: Floats
    noise: float  # the standard deviation of an ordinary period's rate
    level: float  # the baseline's mean rate, whatever its sign


def degree_days(periods: Periods) -> Floats:
    """Return a constant and a few degree days, by column. A bill's are rounded off, as its days' temperatures vary."""
    heating, cooling, softness = ([54, 62], [68], 4.0) if periods.is_billed else ([48, 54, 58, 63], [66, 73], 0.5)
    temperature = periods.temperature_f[:, None]
    degrees = np.hstack([np.array(heating) - temperature, temperature - np.array(cooling)])
    return np.hstack([np.ones_like(temperature), (degrees + np.sqrt(degrees**2 + softness**2)) / 2])


def fitted(design: Floats, use: Floats, weights: Floats) -> Floats:
    """Fit by least squares with no negative slope, so that an empty winter cannot pass for the weather's doing."""
    weighted = design.T * weights
    gram, sums = weighted @ design, weighted @ use
    gram += np.diag(1e-9 * gram.diagonal() + 1e-12)
    # A slope that hardly any period informs would run wild beyond them.
    terms = np.flatnonzero((gram.diagonal() >= gram[0, 0]) | (np.arange(len(sums)) == 0))
    while True:
        coefficients = np.linalg.solve(gram[terms[:, None], terms], sums[terms]).tolist()
        least = min(coefficients[1:], default=0)
        if least >= 0:
            return design[:, terms] @ coefficients
        terms = terms[terms != terms[coefficients.index(least, 1)]]


def of_baseline(periods: Periods, design: Floats, start_day: int) -> Reference:
    """Fit the baseline's ordinary periods."""
    baseline, use = periods.is_baseline, periods.use
    # A bill that follows a gap may hold the gap's use too.
    follows_gap = (periods.first_day > np.append(start_day, periods.end_day[:-1])) & periods.is_billed
    reference = robust(periods, design, baseline, baseline & ~follows_gap)
    is_low = (use < LOW * reference.expected) & (use > 0)
    # Where most of both windows is low, it is the rest that is high.
    if is_low[baseline].mean() > 0.5 and is_low.mean() > 0.65:
        return robust(periods, design, baseline, baseline & is_low)
    return reference


def robust(periods: Periods, design: Floats, window: Bools, start: Bools) -> Reference:
    """Fit the periods in `start`, and then again and again those of the window that are near the last fit."""
    use, sizes = periods.use, np.sort(np.abs(periods.use[start if start.any() else window]))
    kept = start & (np.abs(use) <= 5 * sizes[int(0.85 * (len(sizes) - 1))])
    kept = kept if kept.sum() >= 3 else window
    # One value again and again counts only where the other periods bear it out.
    is_repeated = periods.repeats.copy()
    is_repeated[:-1] |= is_repeated[1:]
    kept = kept & ~is_repeated if periods.days[kept & ~is_repeated].sum() >= _SEASON_DAYS else kept
    for _ in range(4):
        expected = fitted(design, use, np.where(kept, periods.length, 0))
        level = periods.mean(np.abs(use), kept)
        slack = 0.05 * level
        near = (
            window
            & (use > np.minimum(LOW * expected, HIGH * expected) - slack)
            & (use < HIGH * np.abs(expected) + 4 * slack)
        )
        near &= kept | ~is_repeated | (np.abs(use - expected) < 2 * slack)
        if near.sum() < 3 or np.array_equal(near, kept):
            break
        kept = near
    return Reference(expected, float(np.sqrt(periods.mean((use - expected) ** 2, kept))), level)

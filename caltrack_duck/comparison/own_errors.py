"""How far a participant strays from its correction by itself: judged from the pool sites like it."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.comparison.cohort import Pool, Sites
from caltrack_duck.fitting.arrays import Floats, ratio
from caltrack_duck.fitting.weighted_ridge import Ridge

# Below this, a fraction is rounding.
_TINY = 1e-6


@dataclass(frozen=True)
class OwnErrors:
    """The covariance of a site's errors in two cells is its two `scales` times their entry of `covariance`."""

    scales: Floats  # participant by cell
    pool_scales: Floats
    covariance: Floats
    degrees_of_freedom: float


def estimate(pool: Pool, participants: Sites, residuals: Floats) -> OwnErrors:
    """`residuals` are the pool's, in energy, with a column per cell."""
    sizes = pool.expected.sum(axis=1)
    misses = abs(residuals.sum(axis=1)) / sizes
    # A site that lands on its prediction by luck must not count as infinitely steady.
    logs = np.log(misses + np.median(misses) / 4 + _TINY)
    known = _traits(pool, pool)
    ridge = Ridge.of(known, np.ones(len(pool)))
    penalty = ridge.best_penalty(logs.round(6))
    wanted = _traits(participants, pool).clip(known.min(axis=0), known.max(axis=0))
    pool_volatility, volatility = (np.exp(ridge.predict(traits, logs, penalty)) for traits in (known, wanted))
    pool_scales = pool_volatility[:, None] * pool.expected
    # Large sites count equally, and small ones for their energy, so that neither a giant nor a wild meter decides.
    spreads = pool_volatility * sizes
    weights = np.minimum(np.median(spreads) / spreads, 1) ** 2
    covariance = ratio((residuals.T * weights) @ residuals, (pool_scales.T * weights) @ pool_scales)
    # Cells are known from different sites, which can leave some sum of them a negative variance.
    values, vectors = np.linalg.eigh(covariance)
    return OwnErrors(
        scales=volatility[:, None] * participants.expected,
        pool_scales=pool_scales,
        covariance=(vectors * values.clip(0)) @ vectors.T,
        degrees_of_freedom=degrees_of_freedom(weights * spreads**2),
    )


def degrees_of_freedom(variances: Floats) -> float:
    """Satterthwaite's, for a sum of independent squares with these means."""
    shares = ratio(variances, np.asarray(variances.sum()))
    return max(1 / max(float(shares @ shares), 1 / len(shares)) - 1, 2)


def _traits(sites: Sites, pool: Pool) -> Floats:
    unsteadiness = [
        np.log(own + np.median(among) / 4 + _TINY) for own, among in zip(_signs(sites), _signs(pool), strict=True)
    ]
    return np.column_stack([np.log(sites.usage_per_day), *unsteadiness])


def _signs(sites: Sites) -> list[Floats]:
    monthly = np.sqrt((sites.misses**2).mean(axis=1))
    return [sites.cvrmse, monthly, monthly + abs(sites.misses[:, :2].mean(axis=1))]

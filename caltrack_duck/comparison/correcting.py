"""Corrects one cohort, by any of the four choices."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from caltrack_duck.comparison import own_errors
from caltrack_duck.comparison.adjusted import Adjusted
from caltrack_duck.comparison.cohort import Options, Pool, Sites
from caltrack_duck.comparison.matched import Matched
from caltrack_duck.comparison.stratified import Stratified, Whole
from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.fitting.fit_statistics import t_critical

# A larger pool's sites are dealt into this many clusters, as a survey's are. An interval then varies by about 1.5%.
MOST_CLUSTERS = 2000
_CHOICES: dict[str, type[Adjusted | Matched | Whole]] = {
    "adjusted": Adjusted,
    "matched": Matched,
    "stratified": Stratified,
    "all": Whole,
}


@dataclass(frozen=True)
class Corrected:
    """Errors are scaled by Student's t, so that a sum of their squares is a squared half-width."""

    reasons: NDArray[np.object_]  # why a participant has no correction, or None
    corrections: Floats  # participant by cell: the error that it would have shown with no project
    weights: Floats  # each pool site's share of all that the participants were expected to use
    scales: Floats  # these two are those of own_errors.OwnErrors
    covariance: Floats
    # Two matrices for each fitted cell, whose product is each cluster's error in each participant's correction.
    influences: dict[int, tuple[Any, Any]]

    @property
    def is_corrected(self) -> Bools:
        return np.array([reason is None for reason in self.reasons], bool)


def correct(pool: Pool, participants: Sites, options: Options, clusters: int) -> Corrected:
    """A participant is corrected in all of its cells or in none, so that the parts add up."""
    reasons = np.full(len(participants), None, object)
    is_known = (pool.expected > 0).sum(axis=0) >= options.min_pool_sites
    reasons[(participants.expected[:, ~is_known] > 0).any(axis=1)] = "pool_lacks_months"
    is_fitted = is_known & (participants.expected > 0).any(axis=0)
    if len(pool) < options.min_pool_sites:
        reasons[:] = "pool_too_small"
    nothing = np.zeros(participants.expected.shape)
    empty = Corrected(reasons, nothing, np.zeros(len(pool)), nothing, np.zeros((len(is_known),) * 2), {})
    if not (empty.is_corrected.any() and is_fitted.any()):
        return empty

    serves = (pool.expected[:, is_fitted] > 0).any(axis=1)
    pool, cells = replace(pool, expected=np.where(is_fitted, pool.expected, 0)).take(serves), np.flatnonzero(is_fitted)
    choice = _CHOICES[options.comparison](pool, participants, cells, options)
    reasons[empty.is_corrected & ~choice.has_match] = "no_match"
    participants = replace(participants, expected=np.where(empty.is_corrected[:, None], participants.expected, 0))
    if not participants.expected.any():
        return empty

    corrections, influences = nothing.copy(), {}
    stands_for, residuals = np.zeros(pool.expected.shape), np.zeros(pool.expected.shape)
    for cell in cells.tolist():
        fit, (present, fractions) = choice.fit(cell), pool.fractions(cell)
        left = sparse.csr_array(sparse.diags(participants.expected[:, cell])) @ fit.left
        corrections[:, cell] = left @ (fit.right @ fractions)
        stands_for[present, cell] = left.sum(axis=0) @ fit.right
        # A left-out residual also holds the error of the others' fit, which the influences count.
        residuals[present, cell] = fit.left_out * pool.expected[present, cell] * np.sqrt((1 - fit.leverages).clip(0))
        places = (np.arange(len(fractions)), pool.site_numbers[present] % clusters)
        influences[cell] = (left, fit.right @ sparse.csr_array((fit.left_out, places), (len(fractions), clusters)))

    own = own_errors.estimate(pool, participants, residuals)
    pool_variances = (stands_for * own.pool_scales / np.where(pool.expected > 0, pool.expected, 1)).sum(axis=1) ** 2
    degrees = np.array([own.degrees_of_freedom, own_errors.degrees_of_freedom(pool_variances)])
    own_t, pool_t = t_critical(options.confidence, degrees)
    weights = np.zeros(serves.shape)
    weights[serves] = stands_for.sum(axis=1) / participants.expected.sum()
    scaled = {cell: (left, right * pool_t) for cell, (left, right) in influences.items()}
    return Corrected(reasons, corrections, weights, own.scales * own_t, own.covariance, scaled)

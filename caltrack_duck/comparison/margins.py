"""Half-widths of sums of corrected savings.

A sum errs by its participants' own errors, which are independent, and by the pool's. A pool site's errors are added
up over every participant, cell and cohort that uses it before they are squared, so it counts once.
The participants' own errors are judged twice, from the pool and from their own scatter, and the larger is taken.
"""

from typing import Any

import numpy as np
from scipy import sparse

from caltrack_duck.comparison.correcting import Corrected
from caltrack_duck.comparison.reading import Cohort
from caltrack_duck.fitting.arrays import Floats, Ints, ratio
from caltrack_duck.fitting.fit_statistics import t_critical

_SITES_AT_ONCE = 1000
# Among fewer, scatter says more of how the projects differ than of how far their total errs.
_LEAST_TO_SCATTER = 20


def of_sites(corrected: Corrected) -> tuple[Floats, Floats]:
    """Return each participant's half-width in each cell, and over all of them."""
    scales, covariance = corrected.scales, corrected.covariance
    in_cells, in_all = scales**2 * np.diag(covariance), ((scales @ covariance) * scales).sum(axis=1)
    for start in range(0, len(scales) if corrected.influences else 0, _SITES_AT_ONCE):
        rows, total = slice(start, start + _SITES_AT_ONCE), np.zeros(1)
        for cell, (left, right) in corrected.influences.items():
            errors = _dense(left[rows] @ right)
            in_cells[rows, cell] += np.einsum("ij,ij->i", errors, errors)
            total = total + errors
        in_all[rows] += np.einsum("ij,ij->i", total, total)
    return np.sqrt(in_cells.clip(0)), np.sqrt(in_all.clip(0))


def scatter(savings: Floats, expected: Floats, confidence: float) -> Floats:
    """Return the half-width of a total, from how its sites differ from their common share of savings.

    The last axis is the site. Satterthwaite's degrees of freedom are few where a few sites make most of the scatter.
    """
    share = ratio(savings.sum(axis=-1, keepdims=True), expected.sum(axis=-1, keepdims=True))
    squares = (savings - share * expected) ** 2
    variance = squares.sum(axis=-1)
    degrees = 2 * ratio(variance**2, (squares**2).sum(axis=-1), 1.0)
    is_enough = (expected > 0).sum(axis=-1) >= _LEAST_TO_SCATTER
    return np.where(is_enough, t_critical(confidence, degrees) * np.sqrt(variance), 0)


class GroupErrors:
    """Gathers the cohorts of one portfolio. A part is a cell, or as much of one as lies in one reporting year."""

    def __init__(self, groups: int, cells: Ints, clusters: int) -> None:
        """`cells` is each part's cell."""
        self.cells = cells
        self.own = np.zeros((groups, len(cells), len(cells)))
        self.pool = np.zeros((groups, len(cells), clusters))
        self.added: list[tuple[sparse.csr_array, Floats, Floats]] = []

    def add(self, cohort: Cohort, corrected: Corrected) -> None:
        cells, members, shares = self.cells, cohort.members, np.where(corrected.is_corrected[:, None], cohort.shares, 0)
        scales, covariance = corrected.scales[:, cells] * shares, corrected.covariance[np.ix_(cells, cells)]
        for part in np.flatnonzero(shares.any(axis=0)):
            left, right = corrected.influences[cells[part]]
            self.pool[:, part] += _dense(sparse.csr_array(members * shares[:, part]) @ left @ right)
            self.own[:, part] += (members @ (scales * scales[:, [part]])) * covariance[part]
        savings = np.where(shares > 0, cohort.savings - corrected.corrections[:, cells] * shares, 0)
        self.added.append((members, savings, cohort.participants.expected[:, cells] * shares))

    def margins(self, spans: Floats, confidence: float) -> Floats:
        """`spans` is 1 where a span holds a part. Return a half-width for each group and span."""
        members, savings, expected = zip(*self.added, strict=True)
        in_spans = [spans @ np.vstack(each).T for each in (savings, expected)]
        squares = []
        for own, pool, sites in zip(self.own, self.pool, sparse.hstack(members, format="lil").rows, strict=True):
            scattered = scatter(in_spans[0][:, sites], in_spans[1][:, sites], confidence)
            like_pool = ((spans @ own) * spans).sum(axis=1)
            squares.append(np.maximum(like_pool, scattered**2) + ((spans @ pool) ** 2).sum(axis=1))
        return np.sqrt(squares)


def _dense(matrix: Any) -> Floats:
    return np.asarray(matrix.toarray() if sparse.issparse(matrix) else matrix)

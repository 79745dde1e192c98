"""`matched`: each participant's nearest pool sites by size and baseline load shape, with replacement."""

import numpy as np
from scipy import sparse

from caltrack_duck.comparison.cohort import CellFit, Options, Pool, Sites, joint_labels
from caltrack_duck.comparison.stratified import Whole
from caltrack_duck.fitting.arrays import Floats, Ints, ratio

# Further matches wait in line, for the cells in which a nearer one has no data.
_RESERVE = 4
# Distances held at once.
_BLOCK = 4_000_000
# In a pool of near copies, a difference of a tenth is still no great one.
_LEAST_SPREAD = 0.1


class Matched:
    def __init__(self, pool: Pool, participants: Sites, cells: Ints, options: Options) -> None:
        self.pool, self.neighbours = pool, options.match_neighbours
        self.whole = Whole(pool, participants, cells, options)
        self.nearest, distances = _nearest(pool, participants, min(_RESERVE * self.neighbours, len(pool)))
        self.is_near = np.isfinite(distances) & (distances <= options.match_caliper)
        self.has_match = self.is_near[:, 0]

    def fit(self, cell: int) -> CellFit:
        """The matches' total error over their total size. In a cell that none of them has, the whole pool's."""
        present, whole = self.pool.expected[:, cell] > 0, self.whole.fit(cell)
        usable = self.is_near & present[self.nearest]
        sizes = np.where(usable & (usable.cumsum(axis=1) <= self.neighbours), self.pool.expected[self.nearest, cell], 0)
        rows, places = np.nonzero(sizes)
        weights = ratio(sizes, sizes.sum(axis=1, keepdims=True))[rows, places]
        columns = (present.cumsum() - 1)[self.nearest[rows, places]]
        matches = sparse.csr_array((weights, (rows, columns)), shape=(len(sizes), present.sum()))
        left = sparse.hstack([matches, sparse.csr_array(1.0 * ~usable.any(axis=1, keepdims=True))], format="csr")
        right = sparse.vstack([sparse.identity(present.sum()), whole.right], format="csr")
        return CellFit(sparse.csr_array(left), sparse.csr_array(right), whole.left_out, whole.leverages)


def _nearest(pool: Pool, participants: Sites, count: int) -> tuple[Ints, Floats]:
    """Return each participant's nearest pool sites, and their distances. Different labels are infinitely far apart."""
    known, wanted = _points(pool, pool), _points(participants, pool)
    pool_labels, labels = joint_labels(pool.labels, participants.labels)
    nearest, distances = np.empty((len(wanted), count), np.int64), np.empty((len(wanted), count))
    lengths = (known**2).sum(axis=1)
    # Rounding must not choose between equally near sites. The earlier in the pool's order wins.
    order = np.arange(len(pool)) * (1e-7 / len(pool))
    for rows in np.array_split(np.arange(len(wanted)), len(wanted) * len(pool) // _BLOCK + 1):
        squares = (lengths - 2 * wanted[rows] @ known.T + (wanted[rows] ** 2).sum(axis=1, keepdims=True)).round(
            7
        ) + order
        squares[labels[rows, None] != pool_labels] = np.inf
        few = np.argpartition(squares, count - 1, axis=1)[:, :count]
        nearest[rows] = np.take_along_axis(few, np.argsort(np.take_along_axis(squares, few, axis=1), axis=1), axis=1)
        distances[rows] = np.sqrt(np.take_along_axis(squares, nearest[rows], axis=1).clip(0))
    return nearest, distances


def _points(sites: Sites, pool: Pool) -> Floats:
    """Size, load shape and each numeric column count equally. A distance is their root mean square, in deviations."""
    size_spread = max(np.log(pool.usage_per_day).std(), _LEAST_SPREAD)
    shape_spread = max(np.sqrt(pool.shares.var(axis=0).mean()), _LEAST_SPREAD)
    parts = [
        np.log(sites.usage_per_day / np.median(pool.usage_per_day)) / size_spread,
        (sites.shares - 1) / (shape_spread * np.sqrt(sites.shares.shape[1])),
        ratio(sites.numbers - pool.numbers.mean(axis=0), pool.numbers.std(axis=0)),
    ]
    return np.column_stack(parts) / np.sqrt(2 + sites.numbers.shape[1])

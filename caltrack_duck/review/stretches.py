"""Searches windows for the stretches that explain most of what a regression leaves, many windows at once.

The best stretch joins the regression, and then the next. A stretch is one step less another, so by Frisch and Waugh
the sums against each step give what any stretch would explain.
"""

from itertools import combinations, product

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.review.wander import Wander

MIN_DAYS = 10
_MOST_PER_YEAR, _MOST_OF_BILLS = 4, 2
# The search goes on while the best stretch is this many standard errors, and about this share of use.
_MIN_GAIN, _MIN_SHARE = 4.0, 0.04
# A stretch that the regression could explain all but this share of cannot be told from it.
_MIN_NEW_SHARE = 0.02
# Two steps that are further apart than this are less likely to be the ends of one event.
_USUAL_DAYS = 60
# Few enough that their pairs of edges stay in the CPU's cache.
_WINDOWS_AT_ONCE = 64

# Its first place, its end, and about how much use is raised between them.
_Stretch = tuple[int, int, float]


def search(basis: Floats, target: Floats, lengths: Ints, errors: Wander, is_billed: bool) -> Ints:
    """Return each window's stretches, as pairs of places. One that was not found is (0, 0).

    `basis` is orthonormal. It and `target` are filtered, and zero beyond each window's length.
    """
    count, width = target.shape
    rounds = _MOST_OF_BILLS if is_billed else _MOST_PER_YEAR * min(max(round(width / 365), 1), 3)
    stretches, sizes = np.zeros((count, rounds, 2), dtype=np.int64), np.zeros((count, rounds))
    rows, places, left = np.arange(count), np.arange(width), target - projected(basis, target)
    of_basis, of_left = errors.step_sums(basis), errors.step_sums(left)
    steps = errors.squares(np.maximum(lengths[:, None] - np.arange(width + 1), 0), np.zeros(1, dtype=np.int64))
    known = np.einsum("wkp,wkp->wp", of_basis, of_basis)
    for found, size in zip(stretches.swapaxes(0, 1), sizes.T, strict=True):
        ends = lengths[rows]
        edges = _edges(ratio(of_left**2, steps - known - 1e-6), ends, 1 if is_billed else max(7, width // 160))
        each = np.arange(len(rows))[:, None]
        sums = of_basis.swapaxes(1, 2)[each, edges], of_left[each, edges]
        first, end, is_possible = _best_stretches(edges, *sums, errors, is_billed)
        inside = np.where((places >= first) & (places < end), 1.0, 0.0)
        column = np.where(places < ends[:, None], errors.filtered(inside), 0)
        column -= projected(basis, column)
        norm = np.sqrt((column**2).sum(axis=1))
        column = ratio(column, norm[:, None])
        explained = (column * left).sum(axis=1)
        left = left - column * explained[:, None]
        least = np.maximum(_MIN_GAIN * noise(left, ends), _MIN_SHARE * norm)
        on = is_possible & (np.abs(explained) > least)
        rows, left, column, steps = rows[on], left[on], column[on], steps[on]
        if not len(rows):
            break
        found[rows], size[rows] = np.hstack([first, end])[on], explained[on] / norm[on]
        of_column = errors.step_sums(column)
        basis = np.concatenate([basis[on], column[:, None]], axis=1)
        of_basis = np.concatenate([of_basis[on], of_column[:, None]], axis=1)
        of_left, known = of_left[on] - explained[on, None] * of_column, known[on] + of_column**2
    for row in np.flatnonzero(sizes[:, 1]):
        separate = [
            (*pair, size) for pair, size in zip(stretches[row].tolist(), sizes[row].tolist(), strict=True) if size
        ]
        if len(joined := _joined(separate, int(lengths[row]))) < len(separate):
            stretches[row] = [each[:2] for each in joined] + [(0, 0)] * (rounds - len(joined))
    return stretches


def projected(basis: Floats, values: Floats) -> Floats:
    return ((basis @ values[:, :, None]).swapaxes(1, 2) @ basis)[:, 0]


def noise(left: Floats, lengths: Ints) -> Floats:
    """Judge it by the mean deviation, which shifts still to be found inflate less. Fitting took about four points."""
    return 1.25 * np.abs(left).sum(axis=1) / np.sqrt(np.maximum(lengths * (lengths - 4), 1e-9))


def _edges(gains: Floats, lengths: Ints, span: int) -> Ints:
    """Return where a stretch may start or end: the window's two ends, and the best step of each `span` periods."""
    spans = np.pad(gains[:, 1:], ((0, 0), (0, -(gains.shape[1] - 1) % span))).reshape(len(gains), -1, span)
    best = 1 + spans.argmax(axis=2) + span * np.arange(spans.shape[1])
    return np.column_stack([0 * lengths, np.minimum(best, lengths[:, None]), lengths])


def _best_stretches(
    edges: Ints, of_basis: Floats, of_left: Floats, errors: Wander, is_billed: bool
) -> tuple[Ints, Ints, Bools]:
    """Return the pair of edges whose stretch would explain most, given the sums there, and whether it explains any."""
    ones, others = np.triu_indices(edges.shape[1], k=1)
    is_inner = ((ones > 0) & (others < edges.shape[1] - 1) & (not is_billed))[:, None]
    least, longest = 1 if is_billed else MIN_DAYS, edges[:, -1].max()
    likelihoods = (_USUAL_DAYS / np.maximum(np.arange(longest + 1), _USUAL_DAYS)) ** 0.75
    best, is_possible = np.empty(len(edges), dtype=np.int64), np.empty(len(edges), dtype=bool)
    for start in range(0, len(edges), _WINDOWS_AT_ONCE):
        rows = slice(start, start + _WINDOWS_AT_ONCE)
        # With the windows last, each pair is a row to copy.
        places, at, lengths = edges[rows].T.copy(), of_left[rows].T.copy(), edges[rows, -1]
        products = (of_basis[rows] @ of_basis[rows].swapaxes(1, 2)).reshape(len(lengths), -1).T.copy()
        first, end = places[ones], places[others]
        days = end - first
        squares = errors.squares(days, lengths - end)
        # What the regression already explains of a step, and so of a stretch, which is one step less another.
        of_steps, shared = products[:: len(places) + 1], products[ones * len(places) + others]
        unexplained = squares - (of_steps[ones] + of_steps[others] - 2 * shared)
        has_room = (days >= least) & (days <= lengths - least)
        is_new = unexplained > _MIN_NEW_SHARE * squares
        gains = (at[others] - at[ones]) ** 2 / np.where(has_room & is_new, unexplained, np.inf)
        gains *= likelihoods.take(np.where(is_inner, days, 0))
        most = gains.max(axis=0)
        # The two sides of a step explain the same. Rounding, which differs between machines, must not choose.
        best[rows], is_possible[rows] = np.argmax(gains >= most * (1 - 1e-7), axis=0), most > 0
    each = np.arange(len(edges))
    return edges[each, ones[best], None], edges[each, others[best], None], is_possible


def _joined(found: list[_Stretch], length: int) -> list[_Stretch]:
    """Where two stretches meet and their steps there cancel, make one of them.

    A window's two ends count as one place, so a lasting step that a later one takes back is joined to it.
    """
    for one, other in combinations(found, 2):
        for (here, rise, far), (there, fall, other_far) in product(_ends(one), _ends(other)):
            is_apart = MIN_DAYS <= abs(far - other_far) <= length - MIN_DAYS
            if (here - there) % length == 0 and 0.5 < -rise / fall < 2 and is_apart:
                size = (fall - rise) / 2
                both = (far, other_far, size) if far < other_far else (other_far, far, -size)
                return _joined([both if each is one else each for each in found if each is not other], length)
    return found


def _ends(stretch: _Stretch) -> list[tuple[int, float, int]]:
    """Return each end, the step there, and the other end."""
    first, end, size = stretch
    return [(first, size, end), (end, -size, first)]

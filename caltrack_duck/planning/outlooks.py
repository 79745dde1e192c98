"""What a program of any size would show, by drawing its participants from the placebos' meters with replacement."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from caltrack_duck.comparison.margins import scatter
from caltrack_duck.fitting.arrays import Floats, Ints, ratio
from caltrack_duck.planning.placebos import History

_PROGRAMS = 2000
# A larger program's own error is that of one this size, scaled by the square root.
_MOST_DRAWN = 1000
# The sizes that an answer may be: those with two significant figures, up to a million.
_SIZES = sorted({figures * 10**power for figures in range(10, 101) for power in range(5)})


@dataclass(frozen=True)
class Outlook:
    """`margin` is infinite if most programs of this size would have no figure."""

    participants: int
    pool_sites: int
    margin: float
    power: float
    is_extrapolated: bool


class Programs:
    """Every size takes the first so many of the same draws, so that chance does not make a larger one look worse."""

    def __init__(self, history: History, saving: float, confidence: float) -> None:
        self.history, self.saving, self.confidence = history, saving, confidence
        self.placebos, random = history.placebos, np.random.default_rng(0)
        each = _PROGRAMS // len(self.placebos)
        self.picks = [random.integers(len(one.expected), size=(each, _MOST_DRAWN)) for one in self.placebos]
        self.chance = random.permutation(ndtri((np.arange(each) + 0.5) / each))
        self.known = max(one.enrollable for one in self.placebos)
        self.drift = float(np.sqrt(np.mean([(one.errors.sum() / one.expected.sum()) ** 2 for one in self.placebos])))
        self.overlap = float(np.mean([one.overlap for one in self.placebos]))
        # Participants come out of the pool. Beyond this many, they would take more than half of its weight.
        self.most = history.enrollable / max(2 * self.overlap, 1)

    def alone(self, participants: int) -> Outlook:
        """With no comparison group, the margin is what such programs' errors stay within."""
        errors = np.concatenate(
            [
                _noise(one.errors, one.expected, picks, participants) + self.drift * self.chance
                for one, picks in zip(self.placebos, self.picks, strict=True)
            ]
        )
        margin = float(np.quantile(abs(errors), self.confidence, method="higher"))
        return Outlook(participants, 0, margin, self._power(errors, margin), participants > self.known)

    def compared(self, participants: int, least_pool: int = 0) -> Outlook:
        """The margin is the median of those that runs would state. A size beyond the data has more of every meter."""
        history, within = self.history, min(participants, self.most)
        left = history.poolable - within * history.either / history.enrollable
        pool_sites = max(left * (participants / within), least_pool, history.least_pool)
        # The pool's variance goes as one over its size, and grows as participants are taken from where its weight is.
        thinning = left / pool_sites / (history.poolable or 1) / (1 - self.overlap * within / history.enrollable)
        errors, margins = [], []
        for one, picks in zip(self.placebos, self.picks, strict=True):
            drawn = picks[:, :participants]
            expected, scale = one.corrected_expected[drawn], drawn.shape[1] / participants
            squares = expected.sum(axis=1) ** 2
            own = np.maximum(
                one.own_squares[drawn].sum(axis=1), scatter(one.residuals[drawn], expected, self.confidence) ** 2
            )
            apart = (one.pool_squares - one.shared_square * one.corrected_expected**2).clip(0)[drawn].sum(axis=1)
            pool = (one.shared_square + scale * ratio(apart, squares)) * thinning * one.poolable
            margins.append(np.sqrt(scale * ratio(own, squares, np.inf) + pool))
            shared = np.sqrt(pool) / ndtri((1 + self.confidence) / 2) * self.chance
            errors.append(_noise(one.residuals, one.corrected_expected, picks, participants) + shared)
        margin, power = float(np.median(margins)), self._power(np.array(errors), np.array(margins))
        is_beyond = participants > min(self.most, self.known) or pool_sites > left
        return Outlook(participants, round(pool_sites), margin, power, is_beyond)

    def _power(self, errors: Floats, margins: Floats | float) -> float:
        return float(np.mean(np.isfinite(errors) & (self.saving + errors > margins)))


def smallest(outlook: Callable[[int], Outlook], margin: float, most: int = _SIZES[-1]) -> Outlook | None:
    """Return the smallest program that has at most this margin."""
    sizes = [*(size for size in _SIZES if size < most), most]
    place = bisect_left(sizes, True, key=lambda size: outlook(size).margin <= margin)
    return outlook(sizes[place]) if place < len(sizes) else None


def _noise(errors: Floats, expected: Floats, picks: Ints, participants: int) -> Floats:
    """Return each program's error, less that of all the meters, as a share of its expected use."""
    drawn, centred = picks[:, :participants], errors - expected * errors.sum() / (expected.sum() or 1)
    shares = ratio(centred[drawn].sum(axis=1), expected[drawn].sum(axis=1), np.inf)
    return shares * float(np.sqrt(drawn.shape[1] / participants))

"""How a building's use wanders from its model, and the filter that takes the wander out.

Errors are taken as an ARMA(1, 1) series: daily noise on a level that drifts over a few weeks. After the filter they
are about independent, so least squares can tell a sharp change from a slow one of the same size.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtbtrs

from caltrack_duck.fitting.arrays import Floats, Ints


@dataclass(frozen=True)
class Wander:
    """Once filtered, a unit step is `lasting + (1 - lasting) * fading ** periods` that many periods later."""

    lasting: float
    fading: float

    def filtered(self, values: Floats) -> Floats:
        """Filter along the last axis."""
        if self.lasting == 1:
            return values
        out = values.copy()
        out[..., 1:] -= (1 - self.lasting) * (1 - self.fading) * _discounted(values[..., :-1], self.fading)
        return out

    def step_sums(self, filtered: Floats) -> Floats:
        """Return the product of the values with the filtered step at each place, and 0 for the place after the last."""
        backwards, sums = filtered[..., ::-1], np.zeros((*filtered.shape[:-1], filtered.shape[-1] + 1))
        np.cumsum(backwards * self.lasting, axis=-1, out=sums[..., -2::-1])
        if self.lasting != 1:
            sums[..., -2::-1] += (1 - self.lasting) * _discounted(backwards, self.fading)
        return sums

    def squares(self, inside: Ints, after: Ints) -> Floats:
        """Return the sum of squares of a filtered stretch of so many periods, which so many others follow."""
        powers = self.fading ** np.arange(max(inside.max(), after.max()) + 1)
        step = self.lasting + (1 - self.lasting) * powers
        own, echo = (np.cumsum(values**2) - values**2 for values in (step, powers))
        return own.take(inside) + ((1 - step) ** 2).take(inside) * echo.take(after)


OF_DAYS = Wander(lasting=0.25, fading=0.93)
# A bill is as long as the drift lasts.
OF_BILLS = Wander(lasting=1, fading=0)


def smoothed(values: Floats, fading: float) -> Floats:
    """Return a moving mean whose weights fall by `fading` for each period back."""
    return values[..., :1] + (1 - fading) * _discounted(values - values[..., :1], fading)


def _discounted(values: Floats, fading: float) -> Floats:
    """Return running sums along the last axis, in which each value shrinks by `fading` a period.

    They solve `sums[t] - fading * sums[t - 1] = values[t]`. scipy.signal.lfilter is ten times as slow to import.
    """
    if not values.size:
        return values
    bands = np.repeat([[1], [-fading]], values.shape[-1], axis=1)
    sums, _ = dtbtrs(bands, values.reshape(-1, values.shape[-1]).T, uplo="L", diag="U")
    return np.reshape(sums.T, values.shape)

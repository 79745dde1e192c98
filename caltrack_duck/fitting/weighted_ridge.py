"""Ridge regression of sites' fractional errors on their traits, weighted by size, with leave-one-out in closed form.

Weighting by size makes the fit a ratio estimator: with an infinite penalty it gives total error over total size, so a
small site with a wild fraction counts only for the energy that it has. The intercept is never penalised.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from caltrack_duck.fitting.arrays import Floats, ratio

# In sites' worth of evidence that a trait has no effect. The last leaves only the intercept.
PENALTIES = np.append(np.geomspace(1e-3, 1e4, 22), np.inf)
# A trait that varies less than this is constant, and the rest is rounding.
_LEAST_SPREAD = 1e-7


@dataclass(frozen=True)
class Ridge:
    """The part of a fit that depends on neither the outcome nor the penalty.

    `fractions` has a row per site, and may have a column per outcome. To make many fits at once, give the sizes a first
    axis. Every array then has it, as does a penalty, and a site of size zero takes no part in that fit.
    """

    weights: Floats  # sizes over their mean
    sites: Floats  # how many take part
    centre: Floats
    rotation: Floats  # takes centred traits to their standardised principal components; a constant one's are zero
    components: Floats  # a row per site
    strengths: Floats  # each component's weighted sum of squares

    @classmethod
    def of(cls, traits: Floats, sizes: Floats) -> "Ridge":
        """`traits` is finite, with a row per site. At least two sizes are above zero."""
        sites = (sizes > 0).sum(axis=-1, keepdims=True)
        weights = sizes * (sites / sizes.sum(axis=-1, keepdims=True))
        centre = (weights[..., None, :] @ traits)[..., 0, :] / sites
        deviations = traits - centre[..., None, :]
        products = (_flipped(deviations) * weights[..., None, :]) @ deviations
        spread = np.sqrt(np.einsum("...ii->...i", products) / sites)
        scale = ratio(np.ones_like(spread), np.where(spread > _LEAST_SPREAD * np.maximum(abs(centre), 1), spread, 0))
        strengths, vectors = np.linalg.eigh(products * scale[..., None] * scale[..., None, :])
        varies = strengths > 1e-9 * sites
        rotation = np.where(varies[..., None, :], scale[..., None] * vectors, 0)
        return cls(weights, sites, centre, rotation, deviations @ rotation, np.where(varies, strengths, 1))

    def terms(self, traits: Floats) -> Floats:
        """Return a row per new site: a 1, and its components."""
        components = (traits - self.centre[..., None, :]) @ self.rotation
        return np.concatenate([np.ones((*components.shape[:-1], 1)), components], axis=-1)

    def solver(self, penalty: float | Floats) -> Floats:
        """Return the matrix that takes `fractions` to the coefficients of `terms`.

        So `terms(traits) @ solver(penalty)` is each fitted site's weight in each prediction; its rows sum to 1.
        """
        shrunk = _flipped(self.components) / (self.strengths + np.asarray(penalty)[..., None])[..., None]
        return np.concatenate([(self.weights / self.sites)[..., None, :], shrunk * self.weights[..., None, :]], axis=-2)

    def predict(self, traits: Floats, fractions: Floats, penalty: float | Floats) -> Floats:
        return self.terms(traits) @ (self.solver(penalty) @ fractions)

    def left_out(self, fractions: Floats, penalties: Floats = PENALTIES) -> Floats:
        """Return each site's residual from the fit to all the others, with a first axis for the penalty."""
        return np.moveaxis(self._left_out(fractions, penalties), (-2, 0), (0, -1)).reshape(-1, *fractions.shape)

    def best_penalty(self, fractions: Floats) -> Any:
        """Return each fit's penalty whose left-out residuals are least, by their size-weighted squares."""
        squares = (self._left_out(fractions, PENALTIES) ** 2 @ self.weights[..., None]).sum(axis=(0, -1))
        return PENALTIES[squares.argmin(axis=-1)]

    def _left_out(self, fractions: Floats, penalties: Floats) -> Floats:
        """Return them by outcome, fit, penalty and site."""
        rows = np.moveaxis(fractions.reshape(*self.weights.shape, 1, -1), -1, 0).swapaxes(-1, -2)
        weights, shares = self.weights[..., None, :], (self.weights / self.sites)[..., None, :]
        components, centred = _flipped(self.components), rows - rows @ _flipped(shares)
        shrinkage = 1 / (self.strengths[..., None, :] + penalties.T[..., None])
        fitted = (shrinkage * ((centred * weights) @ self.components)) @ components
        return (centred - fitted) / np.maximum(1 - shares - shrinkage @ (components**2 * weights), 1e-12)


def _flipped(matrices: Floats) -> Floats:
    """Return a copy, since numpy is slow to multiply stacks of transposed matrices."""
    return matrices.swapaxes(-1, -2).copy()

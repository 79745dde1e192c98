"""The observations to fit, and an orthonormal basis for the columns that no search changes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from caltrack_duck.fitting.arrays import ROUNDING, Bools, Floats, Ints, centre, ratio

# A column adds nothing when less than this share of its sum of squares is its own.
SINGULAR = 1e-11


@dataclass(frozen=True)
class Sample:
    """Arrays are (meter, period). Each row is filled from the left, and padding has no weight."""

    x: Floats
    y: Floats
    weights: Floats
    extra: Floats  # (meter, period, variable); zero for a variable that a meter lacks
    extras: Ints  # how many variables each meter has
    # For periods longer than a day: their degree days, as (meter, period, base). Otherwise x is a day's temperature.
    degree_days: Floats | None = None

    @cached_property
    def present(self) -> Bools:
        return self.weights > 0

    @cached_property
    def n(self) -> Ints:
        return self.present.sum(axis=1)

    @cached_property
    def root_weights(self) -> Floats:
        """Scaled so that weights average one, which leaves the RMSE in the units of y."""
        return np.sqrt(self.weights * ratio(self.n.astype(float), self.weights.sum(axis=1))[:, None])

    @cached_property
    def low(self) -> Floats:
        return np.where(self.present, self.x, np.inf).min(axis=1)

    @cached_property
    def high(self) -> Floats:
        return np.where(self.present, self.x, -np.inf).max(axis=1)

    def deviations(self, values: Floats) -> Floats:
        """Return weighted deviations from the mean; all zero where they are only rounding."""
        mean, deviations = centre(values, self.weights)
        deviations = deviations * self.root_weights
        return np.where(np.abs(deviations).max(axis=1, keepdims=True) > ROUNDING * np.abs(mean), deviations, 0)


@dataclass(frozen=True)
class Basis:
    """Orthonormal weighted columns, and what they leave of y. A column that added nothing is zero."""

    sample: Sample
    columns: list[Floats]
    residuals: Floats

    @classmethod
    def of(cls, sample: Sample, variables: list[Floats]) -> "Basis":
        basis = cls(sample, [sample.root_weights / np.sqrt(sample.n)[:, None]], sample.deviations(sample.y))
        for values in variables:
            basis = basis.plus(values)
        return basis

    def plus(self, values: Floats) -> "Basis":
        whole = own = self.sample.deviations(values)
        # One pass of Gram-Schmidt loses orthogonality when columns are nearly collinear.
        for column in self.columns * 2:
            own = own - column * dot(column, own)[:, None]
        size = dot(own, own)
        unit = ratio(own, np.sqrt(np.where(size > SINGULAR * dot(whole, whole), size, 0))[:, None])
        return Basis(self.sample, [*self.columns, unit], self.residuals - unit * dot(unit, self.residuals)[:, None])

    @property
    def unexplained(self) -> Floats:
        return dot(self.residuals, self.residuals)


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("mp,mp->m", first, second)


def variables(sample: Sample) -> list[Floats]:
    return list(np.moveaxis(sample.extra, 2, 0))

"""Fits one of the toolkit's models, or the best of them, and says why where it cannot."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.methods.imt.kernels import regression, selection
from caltrack_duck.methods.imt.kernels.regression import Regression
from caltrack_duck.methods.imt.kernels.sample import Basis, Sample, variables
from caltrack_duck.methods.imt.kernels.search import FINE_STEPS, ChangePoints, base_temperatures
from caltrack_duck.methods.imt.kernels.shapes import SHAPES, Shape

FAULTS = ("", "too_few_points", "constant_x", "collinear_variables", "no_change_point")
NO_FAULT, TOO_FEW_POINTS, CONSTANT_X, COLLINEAR, NO_CHANGE_POINT = range(len(FAULTS))


@dataclass(frozen=True)
class Fits:
    """One value per meter. Only `fault`, `needed` and `collinear` mean anything where there is a fault."""

    fault: Ints  # index into FAULTS
    needed: Ints  # the fewest observations that the model can be fitted to
    collinear: Ints  # the first extra variable that adds nothing to those before it
    regression: Regression
    statistics: dict[str, Floats]
    standard_errors: Floats
    change_point_uncertainty: Floats


def fit(sample: Sample, model: str, search: str, heating_only: Bools) -> Fits:
    """`heating_only` keeps `best` from shapes in which use rises with temperature."""
    basis = Basis.of(sample, variables(sample))
    change_points = ChangePoints(basis)
    shapes = selection.CANDIDATES if model == "best" else [SHAPES[model]]
    distinct = _distinct_values(sample)
    fits = [regression.regress(shape, sample, _points(shape, sample, change_points, search)) for shape in shapes]
    fitted = [_has_points(shape, each, distinct) for shape, each in zip(shapes, fits, strict=True)]
    chosen = selection.choose(basis, fits, fitted, search, heating_only) if model == "best" else fits[0]

    # One observation more than the parameters leaves an error to estimate. To choose, `best` must weigh a line.
    needed = sample.extras + (SHAPES["2P"].parameters + 2 if model == "best" else shapes[0].parameters + 1)
    constant_x, redundant = _redundancy(sample, uses_x=model != "mean")
    statistics = regression.statistics(sample, chosen)
    return Fits(
        fault=np.select(
            [sample.n < needed, constant_x, redundant.any(axis=1), ~fitted[0]],
            [TOO_FEW_POINTS, CONSTANT_X, COLLINEAR, NO_CHANGE_POINT],
        ),
        needed=needed,
        collinear=(redundant.cumsum(axis=1) == 0).sum(axis=1),
        regression=chosen,
        statistics=statistics,
        standard_errors=regression.standard_errors(chosen, statistics["rmse"]),
        change_point_uncertainty=_resolution(sample, chosen, shapes[0].is_degree_days, search),
    )


def _points(shape: Shape, sample: Sample, change_points: ChangePoints, search: str) -> Floats:
    if shape.change_points == 0:
        return np.full((len(sample.x), 2), np.nan)
    if shape.is_degree_days:
        return base_temperatures(shape, sample)
    return change_points.exact(shape) if search == "exact" else change_points.grid(shape)


def _distinct_values(sample: Sample) -> Ints:
    ordered = np.sort(np.where(sample.present, sample.x, sample.high[:, None]), axis=1)
    return 1 + np.count_nonzero(np.diff(ordered, axis=1), axis=1)


def _has_points(shape: Shape, fit: Regression, distinct: Ints) -> Bools:
    return (distinct >= shape.parameters) & (np.isfinite(fit.points).any(axis=1) | (shape.change_points == 0))


def _redundancy(sample: Sample, *, uses_x: bool) -> tuple[Bools, Bools]:
    """Return whether x is constant, and whether each extra variable follows from the columns before it."""
    basis = Basis.of(sample, [sample.x * uses_x, *variables(sample)])
    is_empty = np.count_nonzero(np.stack(basis.columns[1:], axis=2), axis=1) == 0
    return is_empty[:, 0] & uses_x, is_empty[:, 1:] & (np.arange(sample.extra.shape[2]) < sample.extras[:, None])


def _resolution(sample: Sample, fit: Regression, is_degree_days: bool, search: str) -> Floats:
    """The toolkit's change-point uncertainty: twice the finest step of the search."""
    step = 1.0 if is_degree_days else (sample.high - sample.low) * (1 / FINE_STEPS if search == "grid" else 0)
    return np.where(np.isfinite(fit.points).any(axis=1), 2 * step, np.nan)

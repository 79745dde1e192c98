"""Least squares at known change points, and the statistics of equations 1 to 8."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Floats, Ints, centre, ratio
from caltrack_duck.methods.imt.kernels import shapes
from caltrack_duck.methods.imt.kernels.sample import Sample, dot
from caltrack_duck.methods.imt.kernels.search import BASE_TEMPERATURES_F
from caltrack_duck.methods.imt.kernels.shapes import FIXED_COLUMNS, Shape


@dataclass(frozen=True)
class Regression:
    """The first axis is the meter. Columns are those of shapes.design, and zero where a term is absent."""

    shape: Ints  # index into shapes.NAMES
    points: Floats  # (meter, 2)
    p: Ints  # linear coefficients, with the intercept
    coefficients: Floats  # (meter, column)
    unit_covariance: Floats  # (meter, column, column): the coefficients' covariance when the RMSE is one
    residuals: Floats  # (meter, period)
    unexplained: Floats  # weighted sum of squared residuals


def regress(shape: Shape, sample: Sample, points: Floats) -> Regression:
    design = shapes.design(_weather_terms(shape, sample, points), sample.extra)
    weighted = design * sample.root_weights[:, :, None]
    estimator = _in_two_stages(weighted) if shape.is_degree_days else _least_squares(weighted)
    # Fitting the deviations keeps the slopes of a large, steady load clear of rounding.
    coefficients = np.einsum("mkp,mp->mk", estimator, sample.deviations(sample.y))
    mean, deviations = centre(sample.y, sample.weights)
    residuals = np.where(sample.present, deviations - np.einsum("mpk,mk->mp", design, coefficients), 0)
    coefficients[:, 0] += mean[:, 0]
    return Regression(
        shape=np.full(len(points), shapes.NAMES.index(shape.name)),
        points=points,
        p=1 + shape.slopes + sample.extras,
        coefficients=coefficients,
        unit_covariance=estimator @ estimator.transpose(0, 2, 1),
        residuals=residuals,
        unexplained=dot(residuals**2, sample.root_weights**2),
    )


def statistics(sample: Sample, fit: Regression) -> dict[str, Floats]:
    """Return each statistic by name; NaN where it is undefined. A constant y has an R² of zero."""
    n, spare = sample.n, sample.n - fit.p
    mean = centre(sample.y, sample.weights)[0][:, 0]
    deviations = sample.deviations(sample.y)
    left = ratio(fit.unexplained, dot(deviations, deviations), otherwise=1.0)
    rmse = np.sqrt(ratio(fit.unexplained, spare, np.nan))
    return {
        "rmse": rmse,
        "cvrmse": ratio(rmse, mean, np.nan),
        "nmbe": ratio(dot(fit.residuals, sample.root_weights**2), spare * mean, np.nan),
        "r2": 1 - left,
        "adj_r2": 1 - left * ratio(n - 1.0, spare, np.nan),
        "adj_r2_imt": 1 - left * ratio(n - 1.0, spare - 1, np.nan),
    }


def standard_errors(fit: Regression, rmse: Floats) -> Floats:
    return rmse[:, None] * np.sqrt(np.einsum("mkk->mk", fit.unit_covariance))


def _weather_terms(shape: Shape, sample: Sample, points: Floats) -> Floats:
    if shape.is_degree_days and sample.degree_days is not None:
        return sample.degree_days @ (BASE_TEMPERATURES_F[:, None] == points[:, None, :])
    return shapes.weather_terms(shape, sample.x, points)


def _least_squares(weighted: Floats) -> Floats:
    """Return (X′X)⁻¹X′. Scaling the columns makes it indifferent to their units."""
    scale = ratio(np.ones(1), np.linalg.norm(weighted, axis=1))
    return np.linalg.pinv(weighted * scale[:, None, :], 1e-14) * scale[:, :, None]


def _in_two_stages(weighted: Floats) -> Floats:
    """Return the estimator that fits degree days first, and then the extra variables to their residuals."""
    column = np.arange(weighted.shape[2])
    first = _least_squares(np.where(column < FIXED_COLUMNS, weighted, 0))
    second = _least_squares(np.where((column == 0) | (column >= FIXED_COLUMNS), weighted, 0))
    return first + second - (second @ weighted) @ first

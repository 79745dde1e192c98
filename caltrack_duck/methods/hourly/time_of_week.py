"""The time-of-week and temperature model (CalTRACK 3.10 to 3.12), solved without its design matrix.

Subtracting each hour of the week's weighted means removes the 168 dummies, and leaves a few slopes per mode.
Within a bin every feature is linear in temperature, so five sums per month, hour of week and bin say everything.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Bools, Floats, ratio
from caltrack_duck.fitting.hours.sums import MONTHS, WEEK_HOURS, Hours, sums
from caltrack_duck.methods.hourly import temperature_bins
from caltrack_duck.methods.hourly.occupancy import OccupancyRule, occupied
from caltrack_duck.methods.hourly.segments import Segmentation, minimum_norm


@dataclass(frozen=True)
class Form:
    endpoints_f: Floats
    min_bin_hours: int
    occupancy: OccupancyRule


@dataclass(frozen=True)
class Models:
    """The model that predicts each (meter, month). Modes are unoccupied, then occupied."""

    coefficients: Floats  # by hour of week; NaN for one with no baseline hour
    is_occupied: Bools  # by hour of week
    keeps_endpoint: Bools  # by mode and endpoint
    slopes: Floats  # by mode and bin; merged bins share theirs
    bin_hours: Floats  # by mode and bin, before merging


def fit(hours: Hours, segmentation: Segmentation, form: Form) -> Models:
    """Fit every model by weighted least squares (3.11). No usage or temperature may be NaN."""
    is_occupied = occupied(hours, segmentation, form.occupancy)
    modes = np.stack([~is_occupied, is_occupied], axis=-2).astype(float)
    counts, *others = _bin_sums(hours, form.endpoints_f)
    bin_hours = modes @ _pool(segmentation.members, counts)
    kept = temperature_bins.validate(bin_hours, form.min_bin_hours)
    weights = segmentation.weights
    pooled = [_pool(weights, monthly) for monthly in (counts, *others)]
    coefficients, slopes = _solve(pooled, modes, temperature_bins.merger(kept), form.endpoints_f)
    parts: list[NDArray[Any]] = [coefficients, is_occupied, kept, slopes, bin_hours]
    return Models(*(part.take(segmentation.model_of_month, axis=1) for part in parts))


def predict(models: Models, hours: Hours, endpoints_f: Floats) -> Floats:
    """Return each hour's counterfactual (3.12.1); NaN without a temperature or a coefficient."""
    bins, degrees = temperature_bins.locate(hours.temperature_f, endpoints_f)
    levels = models.slopes @ temperature_bins.full_features(endpoints_f).T + models.slopes[..., :1] * endpoints_f[0]
    months = np.arange(hours.meters * MONTHS).reshape(-1, MONTHS, 1)
    line = ((months * 2 + models.is_occupied) * (len(endpoints_f) + 1)).take(hours.cell) + bins
    return models.coefficients.take(hours.cell) + levels.take(line) + models.slopes.take(line) * degrees


def _bin_sums(hours: Hours, endpoints_f: Floats) -> list[Floats]:
    """Return n, Σd, Σd², Σy and Σdy by (meter, month, hour of week, bin), where d is the degrees into the bin."""
    bins, degrees = temperature_bins.locate(hours.temperature_f, endpoints_f)
    shape = (hours.meters, MONTHS, WEEK_HOURS, len(endpoints_f) + 1)
    index = hours.cell * shape[-1] + bins
    return [sums(index, values, shape) for values in (None, degrees, degrees**2, hours.usage, degrees * hours.usage)]


def _pool(weights: Floats, monthly: Floats) -> Floats:
    meters, _, *rest = monthly.shape
    return (weights @ monthly.reshape(meters, MONTHS, -1)).reshape(meters, len(weights), *rest)


def _solve(pooled: list[Floats], modes: Floats, merger: Floats, endpoints_f: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients by hour of week, and the slopes by mode and bin."""
    full = temperature_bins.full_features(endpoints_f)
    counts, degrees, _, usage, _ = pooled
    each_bin = np.ones((len(full), 1))
    weight, total_usage, features = counts @ each_bin, usage @ each_bin, counts @ full + degrees
    share = ratio(np.ones(1), weight)
    # numpy is quickest with the longest axis last.
    means = np.ascontiguousarray(features.swapaxes(-1, -2)) * share.swapaxes(-1, -2)
    mode_means = modes[..., None, :] * means[:, :, None]
    gram, moment = _normal_equations([modes @ values for values in pooled], full)
    unmerger = merger.swapaxes(-1, -2)
    merged_slopes = minimum_norm(
        gram=merger @ (gram - mode_means @ features[:, :, None]) @ unmerger,
        moment=(merger @ (moment[..., None] - mode_means @ total_usage[:, :, None]))[..., 0],
        size=np.trace(gram, axis1=-2, axis2=-1),
    )
    slopes = (unmerger @ merged_slopes[..., None])[..., 0]
    explained = slopes @ means + slopes[..., :1] * endpoints_f[0]
    coefficients = (total_usage * share)[..., 0] - np.where(modes[:, :, 1] > 0, explained[:, :, 1], explained[:, :, 0])
    return np.where(weight[..., 0] > 0, coefficients, np.nan), slopes


def _normal_equations(mode_sums: list[Floats], full: Floats) -> tuple[Floats, Floats]:
    """Return X′WX and X′Wy of the unmerged features, before any means are subtracted."""
    counts, degrees, squares, usage, products = mode_sums
    cross = degrees[..., None] * full
    gram = full.T @ (counts[..., None] * full) + cross + cross.swapaxes(-1, -2) + squares[..., None] * np.eye(len(full))
    return gram, usage @ full + products

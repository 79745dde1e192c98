"""The sums from which every candidate model can be solved in closed form."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import ROUNDING, Bools, Floats, centre, ratio


@dataclass(frozen=True)
class Usage:
    """Usage per day, weighted by days."""

    weights: Floats  # (meter, period)
    deviations: Floats  # (meter, period); all zero for a constant load
    mean: Floats  # (meter,)

    @classmethod
    def of(cls, usage: Floats, days: Floats) -> "Usage":
        mean, deviations = centre(ratio(usage, days), days)
        deviations = np.where(days > 0, deviations, 0)
        varies = np.abs(deviations).max(axis=1, keepdims=True) > ROUNDING * np.abs(mean)
        return cls(weights=days, deviations=deviations * varies, mean=mean[:, 0])

    @property
    def sum_of_squares(self) -> Floats:
        return np.einsum("mp,mp,mp->m", self.weights, self.deviations, self.deviations)


@dataclass(frozen=True)
class DegreeDays:
    """Heating or cooling degree days at each balance point. All arrays are (meter, point)."""

    mean: Floats
    sum_of_squares: Floats  # about the mean
    sum_with_usage: Floats  # of products, about both means
    active_days: Floats  # days with any degree days; infinite where that rule does not apply


@dataclass(frozen=True)
class Moments:
    heating: DegreeDays
    cooling: DegreeDays
    cross: Floats  # (meter, heating point, cooling point): products about both means


def of_days(temperature_f: Floats, present: Bools, usage: Usage, points_f: Floats) -> Moments:
    """Return the moments of daily data, from sums over temperature bins."""
    heating = _days_below(temperature_f, present, usage.deviations, points_f)
    # Cooling above a point is heating below it, on a mirrored scale.
    mirrored = _days_below(-temperature_f, present, usage.deviations, -points_f[::-1])
    cooling = DegreeDays(**{name: values[:, ::-1] for name, values in vars(mirrored).items()})
    # No day has both kinds of degree day (3.2.2.1), so only the means contribute.
    heating_total = heating.mean * present.sum(axis=1, keepdims=True)
    return Moments(heating, cooling, cross=-heating_total[:, :, None] * cooling.mean[:, None, :])


def of_bills(hdd: Floats, cdd: Floats, usage: Usage) -> Moments:
    """Return the moments of bills, from their (meter, bill, point) degree days per day."""
    heating, heating_deviations = _bill_side(hdd, usage)
    cooling, cooling_deviations = _bill_side(cdd, usage)
    weighted = heating_deviations * usage.weights[:, :, None]
    return Moments(heating, cooling, cross=weighted.transpose(0, 2, 1) @ cooling_deviations)


def _days_below(temperature_f: Floats, present: Bools, usage_deviations: Floats, points_f: Floats) -> DegreeDays:
    meters, bins = len(present), len(points_f) + 1
    weights = present.astype(float)
    days = weights.sum(axis=1, keepdims=True)
    mean_f, offsets = centre(temperature_f, weights)
    index = (np.searchsorted(points_f, temperature_f, side="right") + bins * np.arange(meters)[:, None]).ravel()

    def below(values: Floats) -> Floats:
        sums = np.bincount(index, (values * weights).ravel(), meters * bins)
        return sums.reshape(meters, bins).cumsum(axis=1, dtype=np.float64)[:, :-1]

    active, sum_t, sum_y = below(weights), below(offsets), below(usage_deviations)
    active_mean = ratio(sum_t, active)
    depth = points_f - mean_f - active_mean
    # Splitting each sum into a part within the active days and a part between them and the rest avoids
    # cancellation, so that the balance points beyond the data tie as they should.
    within = below(offsets**2) - sum_t * active_mean
    return DegreeDays(
        mean=depth * active / days,
        sum_of_squares=within + depth**2 * active * (days - active) / days,
        sum_with_usage=depth * np.where(active < days, sum_y, 0)
        - below(offsets * usage_deviations)
        + active_mean * sum_y,
        active_days=active,
    )


def _bill_side(degree_days: Floats, usage: Usage) -> tuple[DegreeDays, Floats]:
    weights = usage.weights[:, :, None]
    mean, deviations = centre(degree_days, weights)
    weighted = deviations * weights
    side = DegreeDays(
        mean=mean[:, 0],
        sum_of_squares=np.einsum("mpk,mpk->mk", weighted, deviations),
        sum_with_usage=np.einsum("mpk,mp->mk", weighted, usage.deviations),
        # CalTRACK 3.2.2.2.1 exempts bills.
        active_days=np.full(mean[:, 0].shape, np.inf),
    )
    return side, deviations

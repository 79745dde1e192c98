"""Fits a meter's 24 regressions, one for each hour of the day. Its daily model gives the penalties and weights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from caltrack_duck.fitting import term_ridge
from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.hours.clock_grid import DAY_HOURS
from caltrack_duck.methods.flexible import forecast
from caltrack_duck.methods.flexible.form import Form
from caltrack_duck.methods.flexible.hourly_design import Design, Window

# An hour of the day has no model if it was read on under this share of the days of the best-read one.
_MIN_SHARE = 0.25


@dataclass(frozen=True)
class Fit:
    coefficients: Floats  # (hour of the day, term); NaN for an hour with no model
    has_floor: bool
    predicted: Floats  # in time order; NaN for hours that are not used
    month_number: Ints  # the reporting months that have a used hour
    contributions: dict[str, Floats]  # in those months


def fit(form: Form, shared: Design, usages: Sequence[Floats], dailies: Sequence[dict[str, Any]]) -> Iterator[Fit]:
    """Fit meters of one design together, so that it is read from memory once for all of them.

    Each has the hours of both windows, and its row of ct_flexible_hour_windows.
    """
    baseline, reporting = shared.baseline, shared.reporting
    split = baseline.grid.present.sum()
    meters = [_Meter(shared, usage[:split], daily) for usage, daily in zip(usages, dailies, strict=True)]
    moments = np.stack([meter.usage * meter.weights for meter in meters], axis=1) @ baseline.design.swapaxes(1, 2)
    coefficients = np.stack([meter.solve(form, moments[:, place]) for place, meter in enumerate(meters)], axis=1)
    unsettled = coefficients @ baseline.design
    fitted = [
        forecast.settle(form, coefficients[:, place], unsettled[:, place], meter.usage, meter.is_used, meter.has_floor)
        for place, meter in enumerate(meters)
    ]
    forecasts = coefficients @ reporting.design
    for place, (meter, usage) in enumerate(zip(meters, usages, strict=True)):
        is_counted = _arranged(reporting, usage[split:])[1] & meter.has_model[:, None]
        expected = forecast.floored(forecasts[:, place], meter.has_floor)
        predicted = [
            baseline.grid.in_time_order(np.where(meter.is_used, fitted[place], np.nan)),
            reporting.grid.in_time_order(np.where(is_counted, expected, np.nan)),
        ]
        yield Fit(
            np.where(meter.has_model[:, None], coefficients[:, place], np.nan),
            bool(meter.has_floor[0]),
            np.concatenate(predicted),
            *_by_month(form, shared, coefficients[:, place], expected - forecasts[:, place], is_counted),
        )


class _Meter:
    """One meter's baseline, by hour of the day and day."""

    def __init__(self, shared: Design, usage: Floats, daily: dict[str, Any]) -> None:
        self._shared, self._daily = shared, daily
        self.usage, is_read = _arranged(shared.baseline, usage)
        days_read = is_read.sum(axis=1)
        self.has_model = days_read > _MIN_SHARE * days_read.max()
        self.is_used = is_read & self.has_model[:, None]
        self.has_floor = np.full(DAY_HOURS, not daily["is_net_metered"] and self.usage.min() >= 0)
        damping = _day_weights(shared.baseline.day_number, daily["damped_days"], daily["damped_weights"])
        self.weights = np.where(self.is_used, shared.weights, 0) * damping

    def solve(self, form: Form, moment: Floats) -> Floats:
        # Only the few days that lack hours or weight need be summed for this meter.
        lost = self._shared.weights - self.weights
        days = np.flatnonzero(lost.any(axis=0))
        gram = self._shared.gram - term_ridge.gram(self._shared.baseline.design.take(days, axis=2), lost[:, days])
        gram[~self.has_model] = 0
        penalties = form.penalties(np.array(self._daily["penalty"]), np.array(self._daily["stiffness"]))
        return term_ridge.Sums(gram, moment).solve(penalties)


def _by_month(
    form: Form, shared: Design, coefficients: Floats, lifted: Floats, is_counted: Bools
) -> tuple[Ints, dict[str, Floats]]:
    """Return the months that have a counted hour, and each part's sums in them. `lifted` is what the floor adds."""
    lost = shared.reporting.has_temperature & ~is_counted
    days = np.flatnonzero(lost.any(axis=0))
    in_month = shared.in_month[:, days] * lost[:, days, None]
    sums = shared.month_sums - shared.reporting.design.take(days, axis=2) @ in_month
    floor = np.tensordot(np.where(is_counted, lifted, 0), shared.in_month)
    parts = np.vstack([forecast.groups(form, sums, coefficients, shared.usual).sum(axis=0), floor])
    is_listed = sums[:, 0].sum(axis=0) > 0.5
    return shared.month_number[is_listed], dict(zip(forecast.PARTS, parts[:, is_listed], strict=True))


def _arranged(window: Window, usage: Floats) -> tuple[Floats, Bools]:
    arranged = window.grid.arrange(usage)
    is_used = window.has_temperature & ~np.isnan(arranged)
    return np.where(is_used, arranged, 0), is_used


def _day_weights(day_number: Ints, damped_days: list[int], damped_weights: list[float]) -> Floats:
    first = day_number.min()
    weights = np.ones(day_number.max() - first + 1)
    weights[np.array(damped_days, dtype=np.int64) - first] = damped_weights
    return weights.take(day_number - first)

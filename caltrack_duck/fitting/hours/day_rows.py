"""Turns predicted hours into the rows that the macros of hour_methods.sql read."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.arrow_columns import lists, nullable
from caltrack_duck.fitting.hours.sums import MONTHS, WEEK_HOURS, sums
from caltrack_duck.fitting.hours.windows import Batch


def columns(batch: Batch, predicted: Floats) -> tuple[dict[str, Any], Ints]:
    """Return a row per analysis per day, and 1 on each analysis's first. Days that are shown list their hours.

    `predicted` is NaN for the hours that are not used.
    """
    hours, starts = batch.hours, batch.day_starts
    analysis = hours.month[starts] // MONTHS
    lengths = np.diff(starts, append=len(hours.usage))
    is_first_day, is_used = np.diff(analysis, prepend=-1) != 0, ~np.isnan(predicted)
    observed, counterfactual = np.where(is_used, hours.usage, 0), np.where(is_used, predicted, 0)
    listed = np.where(batch.is_shown[starts], lengths, 0)
    return {
        "analysis_key": batch.keys[analysis],
        "local_date": pa.array(batch.day_number[starts].astype(np.int32), pa.date32()),
        "first_hour": batch.hour_number[starts],
        "is_baseline": batch.is_baseline[starts],
        "is_non_routine": batch.is_non_routine[starts],
        "hours": lengths.astype(np.int8),
        **_day_counts(batch, is_used, starts),
        "temperature_f": nullable(_day_means(hours.temperature_f, starts)),
        "observed": np.add.reduceat(observed, starts),
        "counterfactual": np.add.reduceat(counterfactual, starts),
        "squared_error": np.add.reduceat((observed - counterfactual) ** 2, starts),
        "temperatures_f": lists(nullable(hours.temperature_f[batch.is_shown]), listed),
        "usages": lists(nullable(hours.usage[batch.is_shown]), listed),
        "counterfactuals": lists(nullable(predicted[batch.is_shown]), listed),
    }, is_first_day.astype(np.int64)


def shapes(
    batch: Batch, predicted: Floats, is_weekend: Bools, group: Ints, groups: tuple[int, ...]
) -> dict[str, NDArray[Any]]:
    """Return the method contract's shapes, as (*groups, 24 weekday and 24 weekend hours), given each hour's group."""
    day_types = np.stack([~is_weekend, is_weekend]).astype(float)
    is_reported = ~np.isnan(predicted) & batch.is_shown
    cells = (batch.hours.cell + (group - batch.hours.month) * WEEK_HOURS)[is_reported]

    def shape(values: Floats | None) -> Floats:
        return (day_types @ sums(cells, values, (*groups, 7, 24))).reshape(*groups, 48)

    return {
        "shape_hours": shape(None).astype(np.int32),
        "shape_observed": shape(batch.hours.usage[is_reported]),
        "shape_counterfactual": shape(predicted[is_reported]),
    }


def month_numbers(batch: Batch) -> NDArray[np.int32]:
    """Return (meter, month), from 1 to 12."""
    return np.tile(np.arange(1, MONTHS + 1, dtype=np.int32), (batch.hours.meters, 1))


def _day_counts(batch: Batch, is_used: Bools, starts: Ints) -> dict[str, NDArray[np.int8]]:
    no_usage = np.isnan(batch.hours.usage)
    flags = {
        "used_hours": is_used,
        "no_usage_hours": no_usage & ~batch.is_non_routine,
        "no_temperature_hours": np.isnan(batch.hours.temperature_f) & ~no_usage,
        "filled_hours": batch.is_usage_filled & ~np.isnan(batch.hours.temperature_f) & ~no_usage,
        "interpolated_hours": batch.is_interpolated & ~no_usage,
    }
    return {name: np.add.reduceat(flag.view(np.int8), starts, dtype=np.int8) for name, flag in flags.items()}


def _day_means(values: Floats, starts: Ints) -> Floats:
    is_known = ~np.isnan(values)
    counts = np.add.reduceat(is_known.view(np.int8), starts, dtype=np.int8)
    return np.add.reduceat(np.where(is_known, values, 0), starts) / np.where(counts > 0, counts, np.nan)

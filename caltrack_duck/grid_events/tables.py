"""Turns occasions' estimates into rows of ct_event_fits."""

import numpy as np
import pyarrow as pa

from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.fitting.arrow_columns import lists, structs
from caltrack_duck.fitting.grouping import Columns
from caltrack_duck.grid_events.window import FIRST_HOUR, NO_REASON, REASONS, TOTAL, Estimate, Window

_NUMBERS = pa.list_(pa.float64())
SCHEMA = pa.schema(
    {
        "meter_key": pa.int64(),
        "occasion": pa.uint64(),
        "is_participant": pa.bool_(),
        **dict.fromkeys(["observed", "temperature_f", "size", "spread", "response"], pa.float64()),
        "counterfactuals": _NUMBERS,  # by baseline
        # The rest are null but for a participant's real event.
        "hours": pa.float64(),  # the event's length, as the meter reads it
        "reasons": pa.list_(pa.string()),  # by baseline
        "adjustments": _NUMBERS,  # by baseline
        "rebounds": _NUMBERS,  # by baseline
        "day_offsets": pa.list_(pa.list_(pa.int16())),  # by baseline, the days that it used
        "durations": _NUMBERS,  # by hour of the event and then of its rebound
        "observed_hours": _NUMBERS,  # likewise
        "baseline_hours": pa.list_(_NUMBERS),  # by baseline, then likewise
    }
)
# Each baseline before and after its adjustment.
Estimates = list[tuple[Estimate, Estimate]]


def results(estimates: Estimates) -> Floats:
    """Return the values by meter, baseline and column, which are NaN where there is a reason."""
    has_result = np.array([[final.reason] for _, final in estimates]) == NO_REASON
    return np.where(has_result, [final.values for _, final in estimates], np.nan).transpose(2, 0, 1)


def short_rows(fits: list[Columns]) -> pa.RecordBatch:
    """Only the meters that have readings get a row."""
    joined = {name: np.concatenate([fit[name] for fit in fits]) for name in fits[0]}
    is_read = ~np.isnan(joined["observed"])
    columns = {name: _nested(values[is_read]) for name, values in joined.items()}
    columns |= {field.name: pa.nulls(is_read.sum(), field.type) for field in SCHEMA if field.name not in columns}
    return pa.record_batch(columns, schema=SCHEMA)


def event_rows(
    fit: Columns, observed: Floats, event_hours: int, window: Window, estimates: Estimates
) -> pa.RecordBatch:
    """Of the hours `observed`, the first `event_hours` are the event's, and the rest are its rebound's."""
    values, reasons = results(estimates), np.stack([final.reason for _, final in estimates], axis=1)
    is_used = np.zeros((*reasons.shape, len(window.offsets)), dtype=bool)
    for place, (_, final) in enumerate(estimates):
        is_used[:, place, : len(final.is_used)] = (final.is_used & (final.reason == NO_REASON)).T
    offsets = np.broadcast_to(window.offsets.astype(np.int16), is_used.shape)[is_used]
    excess = (observed[:, None, :] - values[:, :, FIRST_HOUR:])[:, :, event_hours:]
    numbers = fit | {
        "hours": window.hours[TOTAL],
        "rebounds": excess.sum(axis=2) if excess.size else np.full(reasons.shape, np.nan),
        "adjustments": values[:, :, TOTAL] - np.stack([plain.values[TOTAL] for plain, _ in estimates], axis=1),
        "durations": window.hours[FIRST_HOUR:].T,
        "observed_hours": observed,
        "baseline_hours": values[:, :, FIRST_HOUR:],
    }
    baselines = np.full(len(reasons), len(estimates))
    columns = {name: _nested(each) for name, each in numbers.items()} | {
        "reasons": lists(pa.array(REASONS).take(reasons.ravel()), baselines),
        "day_offsets": lists(lists(pa.array(offsets), is_used.sum(axis=2).ravel()), baselines),
    }
    return pa.record_batch(columns, schema=SCHEMA)


def _nested(values: Floats) -> pa.Array:
    """Return a level of lists for each axis after the first."""
    return structs(1, values=values).field(0)

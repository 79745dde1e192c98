"""Turns the rows of ct_non_routine_samples into arrays, and measures each event's shift."""

from itertools import groupby
from operator import itemgetter
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import event_shift
from caltrack_duck.fitting.arrays import Floats

SAMPLE = ("event_key", "is_baseline", "is_bill")
SCHEMA = pa.schema(
    [
        ("event_key", pa.int64()),
        ("is_baseline", pa.bool_()),
        ("is_bill", pa.bool_()),
        ("per_day", pa.float64()),
        ("half_width", pa.float64()),
        ("reference_days", pa.int64()),
    ]
)

# With fewer days than this outside the event, there is nothing to compare it with.
_MIN_REFERENCE_DAYS = 14

Period = dict[str, Any]


def estimate_all(samples: duckdb.DuckDBPyRelation) -> pa.Table:
    batches = samples.order(", ".join([*SAMPLE, "start_date"])).to_arrow_reader(50_000)
    rows = (row for batch in batches for row in batch.to_pylist())
    estimates = (_estimate(list(periods)) for _, periods in groupby(rows, itemgetter(*SAMPLE)))
    return pa.Table.from_pylist([estimate for estimate in estimates if estimate], schema=SCHEMA)


def _estimate(periods: list[Period]) -> dict[str, Any] | None:
    first = periods[0]
    days = np.array([period["days"] for period in periods], dtype=float)
    keys = sorted({key for period in periods for key in period["event_days"]} | {first["event_key"]})
    shares = {key: np.array([period["event_days"].count(key) for period in periods]) / days for key in keys}
    share = shares.pop(first["event_key"])
    reference_days = round(days @ (1 - share))
    if reference_days < _MIN_REFERENCE_DAYS:
        return None
    weekdays = np.array([0 if first["is_bill"] else period["weekday"] for period in periods])
    others = [*(weekdays == np.unique(weekdays)[:, None]), *shares.values(), *_covariates(periods)]
    above = [np.array(period["temperatures_f"])[:, None] - event_shift.BALANCE_POINTS_F for period in periods]
    shift = event_shift.measure(
        use=np.array([period["usage"] for period in periods]) / days,
        days=days,
        share=share,
        others=np.column_stack(others).astype(float),
        heating=np.array([np.maximum(-degrees, 0).mean(axis=0) for degrees in above]),
        cooling=np.array([np.maximum(degrees, 0).mean(axis=0) for degrees in above]),
        confidence=first["confidence"],
    )
    if shift is None:
        return None
    return {name: first[name] for name in SAMPLE} | vars(shift) | {"reference_days": reference_days}


def _covariates(periods: list[Period]) -> list[Floats]:
    """Return the mean in each period of every covariate that all of them have."""
    given = [period["covariates"] for period in periods]
    names = set.intersection(*({each["covariate"] for each in readings} for readings in given))
    return [
        np.array([np.mean([each["reading"] for each in readings if each["covariate"] == name]) for readings in given])
        for name in sorted(names)
    ]

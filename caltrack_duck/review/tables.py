"""Runs the detector over a table of periods, and gives what it finds as a table."""

from collections.abc import Iterator
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import KEY, batches, threads
from caltrack_duck.fitting.arrays import ratio
from caltrack_duck.fitting.spooling import spooled
from caltrack_duck.review import detector
from caltrack_duck.review.periods import Periods

SCHEMA = pa.schema(
    {
        "analysis_key": pa.int64(),
        "code": pa.string(),
        "first_date": pa.date32(),
        "last_date": pa.date32(),
        **dict.fromkeys(["observed", "expected", "savings_change", "rate", "share", "strength"], pa.float64()),
        "is_lasting": pa.bool_(),
    }
)


def detect(
    periods: duckdb.DuckDBPyRelation, analyses: duckdb.DuckDBPyRelation, session: duckdb.DuckDBPyConnection
) -> pa.RecordBatchReader:
    """`analyses` has what is known of each beside its periods, and the settings."""
    known = analyses.order(KEY).fetchnumpy()

    def detect_batch(batch: batches.Batch) -> pa.Table:
        rows = np.searchsorted(known[KEY], batch.keys)
        meters = detector.Meters(*(known[name][rows] for name in detector.Meters.__annotations__))
        limits = detector.Limits(*(float(known[name][0]) for name in detector.Limits.__annotations__))
        return pa.Table.from_pylist(list(_rows(batch, meters, limits)), SCHEMA)

    workers, parts = threads.count(session), batches.by_analysis(periods, order="first_day", analyses=128)
    return spooled(threads.each(detect_batch, parts, workers), SCHEMA)


def _rows(batch: batches.Batch, meters: detector.Meters, limits: detector.Limits) -> Iterator[dict[str, Any]]:
    length = batch["length"]
    periods = Periods(
        first_day=batch["first_day"],
        days=batch["days"],
        length=length,
        is_baseline=batch["is_baseline"],
        temperature_f=batch["temperature_f"],
        use=ratio(batch["observed"], length),
        predicted=ratio(batch["counterfactual"], length),
    )
    for row, suspicions, events in detector.review(periods, meters, limits):
        key = int(batch.keys[row])
        for suspicion in suspicions:
            own = periods.row(row)
            yield {
                "analysis_key": key,
                "code": suspicion.code,
                "first_date": suspicion.first_day,
                "last_date": suspicion.last_day,
                "observed": own.total(own.use, suspicion.where),
                "expected": own.total(suspicion.corrected, suspicion.where),
                "savings_change": suspicion.savings_change,
            }
        for event in events:
            yield {
                "analysis_key": key,
                "code": "event",
                "first_date": event.first_day,
                "last_date": event.last_day,
                "rate": event.rate,
                "share": event.share,
                "strength": event.strength,
                "is_lasting": event.is_lasting,
            }

"""Streams a table of periods to the kernels, as padded arrays of whole analyses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting import KEY, threads
from caltrack_duck.fitting.spooling import spooled


@dataclass(frozen=True)
class Batch:
    """Each column as an array with a row per analysis. Rows are filled from the left, then padded with zeros."""

    keys: NDArray[np.int64]
    present: NDArray[np.bool_]
    table: pa.Table

    def __getitem__(self, name: str) -> NDArray[Any]:
        values = np.asarray(self.table[name])
        padded = np.zeros(self.present.shape, dtype=values.dtype)
        padded[self.present] = values
        return padded


def end_to_end(lists: pa.ChunkedArray) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return the numbers in a column of lists, less nulls, and how many each list has."""
    column = lists.combine_chunks()
    values = column.flatten().to_numpy(zero_copy_only=False)
    rows = np.repeat(np.arange(len(column)), column.value_lengths())
    known = ~np.isnan(values)
    return values[known], np.bincount(rows[known], minlength=len(column))


def fitted(
    periods: duckdb.DuckDBPyRelation,
    fit: Callable[[Batch], pa.Table],
    schema: pa.Schema,
    session: duckdb.DuckDBPyConnection,
) -> pa.RecordBatchReader:
    """Return the fits of all analyses in a table of periods."""
    return spooled(threads.each(fit, by_analysis(periods, order="start_date"), threads.count(session)), schema)


def by_analysis(relation: duckdb.DuckDBPyRelation, *, order: str, analyses: int = 64) -> Iterator[Batch]:
    """Yield up to `analyses` analyses at a time, each with its rows in `order`.

    The connection can run no other query until the iterator is exhausted.
    """
    pending: pa.Table | None = None
    for chunk in relation.order(f"{KEY}, {order}").to_arrow_reader(250_000):
        rows = pa.Table.from_batches([chunk])
        pending = rows if pending is None else pa.concat_tables([pending, rows])
        # The last analysis may go on in the next chunk, so a batch is cut only where another one starts.
        cuts = _starts(np.asarray(pending[KEY]))[::analyses].tolist() or [0]
        for start, stop in pairwise(cuts):
            yield _batch(pending.slice(start, stop - start))
        pending = pending.slice(cuts[-1])
    if pending is not None and pending.num_rows:
        yield _batch(pending)


def _starts(keys: NDArray[np.int64]) -> NDArray[np.intp]:
    return np.flatnonzero(np.diff(keys, prepend=keys[:1] - 1))


def _batch(table: pa.Table) -> Batch:
    keys = np.asarray(table[KEY])
    starts = _starts(keys)
    lengths = np.diff(starts, append=len(keys))
    return Batch(keys=keys[starts], present=np.arange(lengths.max()) < lengths[:, None], table=table)

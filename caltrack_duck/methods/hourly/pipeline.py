"""Fits a stream of analyses on several threads, in memory that does not grow with their number."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import duckdb
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.hours import windows
from caltrack_duck.fitting.hours.windows import Analysis
from caltrack_duck.fitting.spooling import spooled, streamed
from caltrack_duck.methods.hourly import hourly_fit, tables
from caltrack_duck.methods.hourly.tables import Options

# Enough that numpy, which lets other threads run, does most of the work; few enough to stay in the CPU's cache.
_BATCH_ANALYSES = 16
# Those whose fit is kept have fewer hours.
_BATCH_RESUMED = 32


def kept_fits(rows: duckdb.DuckDBPyRelation) -> pa.RecordBatchReader:
    """Return the rows with the fits, in the order in which their analyses will come."""
    fits = rows.order(windows.ORDER).project(", ".join(tables.FIT_COLUMNS)).to_arrow_reader(_BATCH_RESUMED)
    # A connection streams one query at a time, so this one is read from a file.
    return spooled(fits, fits.schema, rows=_BATCH_RESUMED)


def fit_all(
    analyses: Iterator[Analysis], options: Options, thread_count: int, kept: Iterator[pa.RecordBatch]
) -> pa.RecordBatchReader:
    """Return every analysis's rows. One whose window `is_resumed` takes the next of the `kept` fits."""
    schema = _fit([windows.blank_analysis()], options).schema

    def job(group: list[Analysis], is_resumed: bool) -> Callable[[], pa.Table]:
        return partial(_forecast, group, next(kept), options, schema) if is_resumed else partial(_fit, group, options)

    jobs = (job(*group) for group in _groups(analyses))
    return streamed(threads.each(lambda run: run(), jobs, thread_count), schema)


def _groups(analyses: Iterator[Analysis]) -> Iterator[tuple[list[Analysis], bool]]:
    waiting: dict[bool, list[Analysis]] = {}
    for analysis in analyses:
        is_resumed = analysis.window.get("is_resumed", False)
        waiting.setdefault(is_resumed, []).append(analysis)
        if len(waiting[is_resumed]) == (_BATCH_RESUMED if is_resumed else _BATCH_ANALYSES):
            yield waiting.pop(is_resumed), is_resumed
    yield from ((group, is_resumed) for is_resumed, group in waiting.items())


def _fit(analyses: Sequence[Analysis], options: Options) -> pa.Table:
    batch = windows.lay_out(analyses)
    return tables.of_fit(batch, hourly_fit.fit(batch.hours, batch.is_baseline, options.method), options)


def _forecast(analyses: Sequence[Analysis], fits: pa.RecordBatch, options: Options, schema: pa.Schema) -> pa.Table:
    return tables.of_forecast(windows.lay_out(analyses), fits, options, schema)

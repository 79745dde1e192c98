"""Fits a stream of analyses on several threads, in memory that does not grow with their number."""

from collections.abc import Iterator, Sequence
from itertools import islice

import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.hours import windows
from caltrack_duck.fitting.hours.windows import Analysis
from caltrack_duck.fitting.spooling import streamed
from caltrack_duck.methods.hourly import hourly_fit, tables
from caltrack_duck.methods.hourly.tables import Options

# Enough that numpy, which lets other threads run, does most of the work; few enough to stay in the CPU's cache.
_BATCH_ANALYSES = 16


def fit_all(analyses: Iterator[Analysis], options: Options, thread_count: int) -> pa.RecordBatchReader:
    def fit(group: Sequence[Analysis]) -> pa.Table:
        batch = windows.lay_out(group)
        return tables.of_fit(batch, hourly_fit.fit(batch.hours, batch.is_baseline, options.method), options)

    groups = iter(lambda: list(islice(analyses, _BATCH_ANALYSES)), [])
    return streamed(threads.each(fit, groups, thread_count), fit([windows.blank_analysis()]).schema)

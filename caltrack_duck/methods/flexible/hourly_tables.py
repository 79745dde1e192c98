"""Streams analyses of hours through the fit, to the rows of ct_flexible_hourly_fits."""

import threading
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.arrays import Bools
from caltrack_duck.fitting.arrow_columns import lists, structs
from caltrack_duck.fitting.hours import day_rows, windows
from caltrack_duck.fitting.hours.series import NO_HOURS, Series, Store
from caltrack_duck.fitting.hours.sums import MONTHS
from caltrack_duck.fitting.hours.windows import Analysis
from caltrack_duck.fitting.spooling import streamed
from caltrack_duck.methods.flexible import forecast, hourly_design, hourly_fit
from caltrack_duck.methods.flexible.conditions import Calendar
from caltrack_duck.methods.flexible.form import Form

_BATCH_ANALYSES, _MOST_IN_BATCH = 8, 24
_BLANK = {
    **dict.fromkeys(["feed_key", "sun_source", "latitude", "longitude", "is_net_metered"]),
    **{"constant_sun": 0.0, "penalty": 1.0, "stiffness": 1.0, "damped_days": [], "damped_weights": []},
}


def fit_all(
    analyses: Iterator[Analysis],
    irradiance: Store,
    form: Form,
    calendar: Calendar,
    is_weekend: Bools,
    thread_count: int,
) -> pa.RecordBatchReader:
    """Return a row per analysis per day. `irradiance` has a series for each feed."""
    last = threading.local()

    def design(analysis: Analysis, sun: Series) -> hourly_design.Design:
        if getattr(last, "key", None) != (key := hourly_design.key(analysis)):
            last.key, last.design = key, hourly_design.make(analysis, sun, form, calendar)
        return last.design

    def rows(group: Sequence[tuple[Analysis, Series]]) -> pa.Table:
        batch = windows.lay_out([analysis for analysis, _ in group])
        ends = np.cumsum([np.diff(analysis.window["spans"]).sum() for analysis, _ in group])
        usages = np.split(batch.hours.usage, ends[:-1])
        fits: list[hourly_fit.Fit] = []
        knots_f = []
        for _, same in groupby(group, lambda pair: hourly_design.key(pair[0])):
            alike = list(same)
            shared, windows_of = design(*alike[0]), [analysis.window for analysis, _ in alike]
            fits += hourly_fit.fit(form, shared, usages[len(fits) : len(fits) + len(alike)], windows_of)
            knots_f += [shared.knots_f] * len(alike)
        return _table(batch, fits, np.array(knots_f), is_weekend)

    blank = windows.blank_analysis()
    blank.window.update(_BLANK)
    with_sun = ((analysis, irradiance[analysis.window["feed_key"]]) for analysis in analyses)
    return streamed(threads.each(rows, _batches(with_sun), thread_count), rows([(blank, NO_HOURS)]).schema)


def _batches(pairs: Iterator[tuple[Analysis, Series]]) -> Iterator[list[tuple[Analysis, Series]]]:
    """A batch ends where the design changes, if it can, so that two threads do not both make one."""
    batch: list[tuple[Analysis, Series]] = []
    for _, alike in groupby(pairs, lambda pair: hourly_design.key(pair[0])):
        while some := list(islice(alike, _MOST_IN_BATCH)):
            batch += some
            if len(batch) >= _BATCH_ANALYSES:
                yield batch
                batch = []
    if batch:
        yield batch


def _table(batch: windows.Batch, fits: Sequence[hourly_fit.Fit], knots_f: np.ndarray, is_weekend: Bools) -> pa.Table:
    """An analysis's first day also carries its fit, its shapes and its contributions."""
    predicted = np.concatenate([fit.predicted for fit in fits])
    columns, is_first_day = day_rows.columns(batch, predicted)
    models = structs(
        1,
        coefficients=np.array([fit.coefficients for fit in fits]),
        knots_f=knots_f,
        has_floor=np.array([fit.has_floor for fit in fits]),
    )
    contributions = structs(
        1,
        month_number=np.concatenate([fit.month_number for fit in fits]),
        **{name: np.concatenate([fit.contributions[name] for fit in fits]) for name in forecast.PARTS},
    )
    listed = is_first_day.copy()
    listed[is_first_day > 0] = [len(fit.month_number) for fit in fits]
    columns["models"] = lists(models, is_first_day)
    shapes = day_rows.shapes(batch, predicted, is_weekend, batch.hours.month, (batch.hours.meters, MONTHS))
    columns["months"] = lists(structs(2, month=day_rows.month_numbers(batch), **shapes), is_first_day * MONTHS)
    columns["contributions"] = lists(contributions, listed)
    return pa.table(columns)

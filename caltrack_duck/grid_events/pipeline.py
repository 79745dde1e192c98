"""Measures a stream of meters on every occasion of their programs, in memory that does not grow with their number."""

from collections.abc import Iterator
from itertools import chain

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.hours.series import Store
from caltrack_duck.fitting.spooling import spooled
from caltrack_duck.grid_events import adjustments, day_matching, regression, tables
from caltrack_duck.grid_events.inputs import Inputs, Row
from caltrack_duck.grid_events.layout import Layout
from caltrack_duck.grid_events.readings import Readings
from caltrack_duck.grid_events.traits import Traits
from caltrack_duck.grid_events.window import TOTAL, Estimate, Window
from caltrack_duck.settings.event_baselines import Rule

# A row of a real event is some kilobytes long.
_ROWS_AT_ONCE = 20_480


def fit_all(inputs: Inputs, series: duckdb.DuckDBPyRelation, thread_count: int) -> pa.RecordBatchReader:
    """Return the rows of ct_event_fits."""
    spans = [
        [meter[name] for name in ("meter_key", "first_hour", "end_hour")] for meter in chain(*inputs.meters.values())
    ]
    keys, *edges = np.array(spans, np.int64).reshape(-1, 3).T
    whole_hours = Store(
        series.filter("part = 0").project("series_key, hour_number, value, is_filled"), keys, np.column_stack(edges)
    )

    def tasks() -> Iterator[tuple[list[Row], Readings, Row]]:
        for (batch,), meters in inputs.meters.items():
            parts = series.filter(f"part != 0 and batch = {batch}").to_arrow_table()
            readings = Readings(meters, whole_hours, {name: np.asarray(parts[name]) for name in parts.column_names})
            for program in meters[0]["programs"]:
                yield from ((meters, readings, row) for row in inputs.layouts.get((meters[0]["zone_key"], program), []))

    parts = threads.each(lambda task: list(_layout_rows(inputs, *task)), tasks(), thread_count)
    return spooled(chain.from_iterable(parts), tables.SCHEMA, _ROWS_AT_ONCE)


def _layout_rows(inputs: Inputs, meters: list[Row], readings: Readings, row: Row) -> Iterator[pa.RecordBatch]:
    layout, fits = Layout(inputs, meters, readings, row), []
    keys = np.array([meter["meter_key"] for meter in meters])
    is_participant = np.array([meter["program"] == row["program"] for meter in meters])
    for occasion in row["occasions"]:
        day = occasion["day_number"]
        hours = layout.observed_hours(occasion["hour_numbers"]) if occasion["hour_numbers"] else None
        observed = layout.placebo_total(day) if hours is None else hours[: layout.event_hours].sum(axis=0)
        if hours is None and np.isnan(observed).all():
            continue
        window = layout.window(day, with_hours=hours is not None)
        estimates = _estimates(inputs, window)
        fit = vars(Traits.of(window)) | {
            "meter_key": keys,
            "occasion": np.full(len(keys), occasion["occasion"], dtype=np.uint64),
            "is_participant": is_participant,
            "observed": observed,
            "temperature_f": layout.temperature_f(day),
            "counterfactuals": tables.results(estimates)[..., TOTAL],
        }
        if hours is not None:
            yield tables.event_rows(fit, hours.T, layout.event_hours, window, estimates).filter(is_participant)
            fit = {name: values[~is_participant] for name, values in fit.items()}
        fits.append(fit)
    if fits:
        yield tables.short_rows(fits)


def _estimates(inputs: Inputs, window: Window) -> tables.Estimates:
    plain: dict[Rule, Estimate] = {}
    pairs = []
    for baseline in inputs.baselines:
        if (rule := baseline.on_workdays if window.is_workday else baseline.on_days_off) not in plain:
            is_matched = rule.kind != "regression"
            plain[rule] = day_matching.estimate(window, rule) if is_matched else regression.estimate(window)
        pairs.append((plain[rule], adjustments.adjusted(window, plain[rule], baseline.adjustment, inputs.cap)))
    return pairs

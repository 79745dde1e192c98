"""Measures a stream of meters on every occasion of their programs, in memory that does not grow with their number."""

from collections.abc import Iterator
from itertools import chain

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.arrays import Floats, Ints
from caltrack_duck.fitting.grouping import Columns, groups
from caltrack_duck.fitting.spooling import spooled
from caltrack_duck.grid_events import adjustments, day_matching, regression, tables
from caltrack_duck.grid_events.inputs import Inputs, Row, by_day
from caltrack_duck.grid_events.readings import Clock, Readings
from caltrack_duck.grid_events.window import FIRST_HOUR, TOTAL, Estimate, Window
from caltrack_duck.settings.event_baselines import Rule


def fit_all(inputs: Inputs, series: duckdb.DuckDBPyRelation, thread_count: int) -> pa.RecordBatchReader:
    """Return the rows of ct_event_fits."""

    def fit(batch: tuple[int, Columns]) -> list[pa.RecordBatch]:
        meters = inputs.meters[(batch[0],)]
        readings = Readings(batch[1], len(meters))
        parts = [part for program in meters[0]["programs"] for part in _program_rows(inputs, meters, readings, program)]
        return pa.Table.from_batches(parts, tables.SCHEMA).combine_chunks().to_batches()

    stream = groups(series.order("batch").to_arrow_reader(250_000), "batch")
    return spooled(chain.from_iterable(threads.each(fit, stream, thread_count)), tables.SCHEMA)


def _program_rows(inputs: Inputs, meters: list[Row], readings: Readings, program: str) -> Iterator[pa.RecordBatch]:
    """A meter that is compared with skips the program's event days, as participants do, and those of its own."""
    zone, own = meters[0]["zone_key"], meters[0]["program"]
    called = [key for key in {(zone, program), (zone, own)} if key in inputs.event_hours]
    keys, reach = np.array([meter["meter_key"] for meter in meters]), inputs.lookback_days
    for layout in inputs.layouts.get((zone, program), []):
        event_hours = np.concatenate([inputs.event_hours[key]["hour_number"] for key in called])
        occasions, slots, later_days = layout["occasions"], layout["slots"], range(layout["later_days"] + 1)
        days = np.arange(occasions[0]["day_number"] - reach, occasions[-1]["day_number"] + reach + 1)
        usage, hours = _columns(readings, Clock.of(inputs.zone_hours[(zone,)], event_hours), slots, days)
        temperature_f = by_day(inputs.weather, "temperature_f", [meter["feed_key"] for meter in meters], days, np.nan)
        extra = by_day(inputs.adjusted, "adjustment", list(keys), days, 0.0)
        busy = [inputs.of_days(*key, "has_event", days + later) for key in called for later in later_days]
        is_free = ~np.any([inputs.of_days(zone, program, "is_holiday", days), *busy], axis=0)
        calendar = inputs.days[zone, program]
        day_types = calendar["day_type"][days - calendar["day_number"][0]]
        is_apart = abs(np.arange(-reach, reach + 1)) > layout["later_days"]
        for occasion in occasions:
            day = occasion["day_number"] - days[0]
            observed, shown = _observed(readings, slots, occasion["hour_numbers"], usage[:, day, TOTAL])
            is_shown = shown is not None and own == program
            if not is_shown and np.isnan(observed).all():
                continue
            near, columns = slice(day - reach, day + reach + 1), slice(None if is_shown else FIRST_HOUR)
            window = Window(
                usage[:, near, columns],
                temperature_f[:, near],
                is_free[near] & is_apart & (extra[:, near] == extra[:, [day]]),
                day_types[near] == day_types[day],
                day_types[day] == "workday",
                hours[:, columns],
            )
            length, estimates = sum(slot["role"] == "event" for slot in slots), _estimates(inputs, window)
            fit = tables.Fit(keys, occasion["occasion"], own == program, observed, length, window, estimates)
            yield tables.rows(fit, shown if is_shown else None)


def _columns(readings: Readings, clock: Clock, slots: list[Row], days: Ints) -> tuple[Floats, Floats]:
    """Return the columns of a Window over all of these days, and how many hours each lasts."""
    roles = np.array([slot["role"] for slot in slots])
    usage = np.stack([clock.usage(readings, slot, days) for slot in slots])
    hours = np.stack([readings.hours(slot) for slot in slots])

    def arranged(values: Floats) -> Floats:
        before = [values[roles == role].mean(axis=0) for role in ("lead", "earlier")]
        event, rebound = values[roles == "event"], values[roles == "rebound"]
        return np.stack([event.sum(axis=0), *before, *event, *rebound], axis=-1)

    return arranged(usage), arranged(hours)


def _observed(
    readings: Readings, slots: list[Row], hour_numbers: list[int] | None, usual: Floats
) -> tuple[Floats, Floats | None]:
    """Return the occasion's total and, if it is a real event, its hours and its rebound's."""
    if hour_numbers is None:
        return usual, None
    shown = [pair for pair in zip(slots, hour_numbers, strict=True) if pair[0]["role"] in ("event", "rebound")]
    hours = np.column_stack([readings.at(slot, np.array([number])) for slot, number in shown])
    return hours[:, [slot["role"] == "event" for slot, _ in shown]].sum(axis=1), hours


def _estimates(inputs: Inputs, window: Window) -> list[tuple[Estimate, Estimate]]:
    """Return each baseline before and after its same-day adjustment."""
    plain: dict[Rule, Estimate] = {}
    pairs = []
    for baseline in inputs.baselines:
        if (rule := baseline.on_workdays if window.is_workday else baseline.on_days_off) not in plain:
            is_matched = rule.kind != "regression"
            plain[rule] = day_matching.estimate(window, rule) if is_matched else regression.estimate(window)
        pairs.append((plain[rule], adjustments.adjusted(window, plain[rule], baseline.adjustment, inputs.cap)))
    return pairs

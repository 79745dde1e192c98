"""Reads the rows of any table of usage: a utility's download, Portfolio Manager's workbooks, or our own layout."""

from collections.abc import Collection
from functools import partial

import numpy as np
import pandas as pd

from caltrack_duck.readers.cells import figures, row_labels, slots, times
from caltrack_duck.readers.cells.columns import each, is_given, numbers
from caltrack_duck.readers.cells.meanings import WATER
from caltrack_duck.readers.cells.quantities import Quantity
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.layouts import day_parts, fields, labelled_rows
from caltrack_duck.readers.layouts.periods import Periods
from caltrack_duck.readers.layouts.sections import Section


def read(section: Section, context: Context) -> tuple[pd.DataFrame, set[int]]:
    """Return the rows that energy.readings describes, and the columns that labelled them."""
    periods = Periods(section, context)
    has_slots = any(quantity.slots for quantity in section.roles.quantities)
    starts, ends = (periods.days(), None) if has_slots else periods.spans()
    context.marks_ends |= periods.marks_ends and not has_slots
    rows = fields.plain(section, context, but={"fuel", "unit", "estimated", "start_time", "end_time"})
    is_dated = fields.dated(section, [span for span in (starts, ends) if span is not None], context)
    for name, span in (("start_time", starts), ("end_time", ends), ("revised_at", periods.moments("revised_at"))):
        if span is not None:
            rows[name] = times.stored(span)
    labels = labelled_rows.label_columns(section, context)
    marks = _estimate_marks(section, labels, context)
    if marks:
        rows["estimated"] = next(iter(marks.values())) if len(marks) == 1 else pd.concat(marks, axis=1).any(axis=1)
    rows = rows.assign(line=rows.index, **_from_above(section, context))
    # A sheet of months has a row for each, metered or not.
    skips_blanks = starts is not None and starts.is_month.any()
    channels = []
    for quantity in section.roles.quantities:
        said = labelled_rows.said(section, quantity, labels, context)
        is_water = (said.fuel == WATER) & (not section.roles.has("fuel"))
        section.report(is_water, "the meter is for water or waste", context)
        channel = _with_values(pd.concat([rows, said], axis=1)[is_dated & ~is_water], section, quantity, context)
        if quantity.slots and starts is not None:
            channel = _in_slots(channel, starts, quantity, periods, context)
        channels.append(channel[channel.value.notna()] if skips_blanks else channel)
    return pd.concat(channels, ignore_index=True), {*labels, *marks}


def _with_values(rows: pd.DataFrame, section: Section, quantity: Quantity, context: Context) -> pd.DataFrame:
    """Return the rows again for each of the quantity's columns, line by line."""
    cells = section.cells.loc[rows.index, quantity.columns].to_numpy().ravel()
    rows = rows.loc[rows.index.repeat(len(quantity.columns))] if quantity.slots else rows
    parted = each(pd.Series(cells, rows.index, object), figures.parted)
    bare, units = (pd.Series([pair[side] for pair in parted], rows.index, object) for side in (0, 1))
    values = fields.number_cells(section, bare, quantity.name, context)
    is_unread, units = (values.isna() & is_given(bare)).to_numpy(), np.where(units.notna(), units, rows.unit)
    return rows.assign(value=values.to_numpy(), unit=units, is_unread=is_unread).reset_index(drop=True)


def _in_slots(
    rows: pd.DataFrame, days: pd.DataFrame, quantity: Quantity, periods: Periods, context: Context
) -> pd.DataFrame:
    labels, step = slots.starts(quantity.slots, context.options.stamps)
    days = days.loc[rows.line].set_axis(rows.index)
    parts = rows[["value"]].assign(day=rows.line, date=days.date, start=np.tile(labels, len(rows) // len(labels)))
    zones = periods.zones(days)
    clock = day_parts.clocks(parts, step, None if zones is None else zones.loc[rows.line].set_axis(rows.index), context)
    starts = days.assign(clock=clock, impossible=None)
    rows = rows.assign(start_time=times.stored(starts), end_time=times.stored(times.shifted(starts, step)))
    context.note(f"Each row is a day, with a column for every {step // 60} minutes.")
    return rows[clock.notna() & days.date.notna() & rows.value.notna()]


def _from_above(section: Section, context: Context) -> dict[str, pd.Series]:
    """Return what only the lines above each block may say."""
    found = {}
    for name, what in (("site_id", "account"), ("meter_id", "meter")):
        said = [preamble.said(what) for preamble in section.preambles]
        if not section.roles.has(name) and len(set(said) - {""}) > 1:
            found[name] = each(section.blocks, lambda block, said=said: said[block] or None)  # type: ignore[misc]
    if section.roles.has("multiplier"):
        found["multiplier"] = numbers(section["multiplier"], context, section.grid.separator)
    elif any(said := [preamble.said("multiplier") for preamble in section.preambles]):
        found["multiplier"] = numbers(each(section.blocks, said.__getitem__), context)
    return found


def _estimate_marks(section: Section, labels: Collection[int], context: Context) -> dict[int, pd.Series]:
    roles, treat = section.roles, context.options.treat
    if roles.has("estimated"):
        return {roles.columns["estimated"]: fields.flag(section, "estimated", context)}
    marks: dict[int, pd.Series] = {}
    for column in [*roles.left(), *([roles.columns["quality"]] if roles.has("quality") else [])]:
        heading, is_quality, cells = roles.header[column], column == roles.columns.get("quality"), section.cells[column]
        if is_quality or row_labels.may_mark_estimates(heading, cells.unique(), treat):
            found = each(cells, partial(row_labels.is_estimate, heading=heading, treat=treat), bool)
            marks |= {column: found} if is_quality or found.any() else {}
            said = cells[is_given(cells)].unique()
            if not found.any() and len(said) > 1 and column not in labels and not heading.lower().startswith("note"):
                context.warn(f"{heading} holds {listed(said[:6])}. For an estimate, give --treat WORD=estimated.")
    return marks

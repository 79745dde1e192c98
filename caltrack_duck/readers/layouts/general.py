"""The general table reader: from rows of text with a header somewhere, to the columns of an input table."""

import math
import re
from unicodedata import normalize

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import headings, times
from caltrack_duck.readers.cells.columns import each, is_given, numbers, texts
from caltrack_duck.readers.cells.meanings import DELIVERED
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.energy import dials, measures, netting, parts, power, repeats
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.layouts import fields, temperatures, time_columns, usage
from caltrack_duck.readers.layouts.header import find_header
from caltrack_duck.readers.layouts.periods import Periods
from caltrack_duck.readers.layouts.sections import Section, sections
from caltrack_duck.readers.preamble import Preamble

_FIGURE = re.compile(r"[-\d.,]+")


def read(grids: list[Grid], context: Context) -> pd.DataFrame:
    header = find_header(grids, context)
    context.format = header.grid.format + (f", sheet {header.grid.sheet}" if header.grid.sheet else "")
    found = sections(header, context)
    for section in found:
        headings.check(section.roles, section.sample, context)
        time_columns.settle_roles(section)
    filled = [section for section in found if len(section.cells)] or found[:1]
    is_usage = context.table.name == "usage"
    frames, also_used = zip(*((usage.read if is_usage else _read_other)(each, context) for each in filled), strict=True)
    rows = pd.concat(_alike(list(frames), context), ignore_index=True)
    if len(context.rejected) > len(rows):
        line, (cause, _) = min(context.rejected.items())
        raise CaltrackError(f"Most rows cannot be read. On line {line}, {cause}. Mend them, or export the file again.")
    header.preamble.tell(context)
    if is_usage:
        rows = net_energy(rows, pd.concat([_others(section, context) for section in filled]), context)
        _check_total(header.preamble, rows, context)
    for section, used in zip(filled, also_used, strict=True):
        headings.say_columns(section.roles, section.roles.used() - _idle(section, context) | used, context)
    return rows.reset_index(drop=True)


def read_plain(grid: Grid, context: Context) -> pd.DataFrame | None:
    """Read each row by itself. Return None if titles, a second header or units in cells would tell them apart."""
    section, *others = sections(find_header([grid], context), context)
    rows, _ = (usage.read if context.table.name == "usage" else _read_other)(section, context)
    has_units = "unit" in rows and not section.roles.has("unit") and rows.unit.nunique(dropna=False) > 1
    return (
        None
        if others or has_units or any(each.starts_a_block(context.options.treat) for each in section.preambles)
        else rows
    )


def _others(section: Section, context: Context) -> pd.DataFrame:
    """Return the columns that could tell two rows of one time apart."""
    roles, treated = section.roles, {label.lower() for label in context.options.treat}
    columns = [*roles.left(), *(roles.columns[role] for role in ("service", "direction") if roles.has(role))]
    named = {roles.header[at] or f"column {at + 1}": section.cells[at] for at in columns}
    titles = each(section.blocks, lambda block: section.preambles[block].text)
    return pd.DataFrame(
        {name: cells for name, cells in named.items() if name.lower() not in treated} | {repeats.BLOCK_TITLE: titles}
    )


def _idle(section: Section, context: Context) -> set[int]:
    """Return the columns of energy that proved not to be needed."""
    quantities = section.roles.quantities
    idle = [each for each in quantities if not any(label.startswith(each.name) for label in context.labels_used)]
    return {column for each in idle for column in each.columns} if len(quantities) > 1 else set()


def _alike(frames: list[pd.DataFrame], context: Context) -> list[pd.DataFrame]:
    if context.table.name == "weather" and any(hourly := [_has_hours(part.observed_at) for part in frames]):
        if not all(hourly):
            context.note("Its table of days was left out, since it has the hours too.")
        frames = [part for part, has_hours in zip(frames, hourly, strict=True) if has_hours]
    for name, kind in context.table.columns.items():
        if kind is Kind.TIME and len({str(part[name].dtype) for part in frames if name in part}) > 1:
            raise CaltrackError("Its parts write their times in different ways. Save each as a file of its own.")
    return frames


def _has_hours(moments: pd.Series) -> bool:
    return moments.dtype.kind == "M" and bool(moments.dt.hour.any())


def _read_other(section: Section, context: Context) -> tuple[pd.DataFrame, set[int]]:
    table, roles, extras = context.table, section.roles, {}
    rows = fields.plain(section, context, but=headings.TEMPERATURES)
    if table.keeps_other_columns:
        extras = headings.extras(roles, table)
        rows = rows.assign(**{name: _extra(section, column, context) for name, column in extras.items()})
    names = [name for name, kind in table.columns.items() if kind is Kind.TIME]
    if table.name == "normals":
        rows = rows.join(temperatures.read(section, context, is_daily=False))
    if not names:
        return rows, set(extras.values())
    periods = Periods(section, context)
    if table.name not in ("weather", "covariates"):
        dates = {name: _dates(section, name, periods, context) for name in names if roles.has(name)}
        return rows.assign(**dates), set(extras.values())
    moments = periods.starts(names[0])
    assert moments is not None
    if table.name == "weather":
        if moments.is_month.any():
            raise CaltrackError("It has a temperature for each month. Download one for each day or hour.")
        context.marks_ends |= periods.marks_ends
        rows = rows.join(temperatures.read(section, context, is_daily=not moments.clock.fillna(0).any()))
    rows = rows.assign(**{names[0]: times.stored(moments)})[fields.dated(section, [moments], context)]
    is_wide = table.name == "covariates" and not roles.has("name")
    return fields.stacked(rows, section, context) if is_wide else (rows, set())


def _extra(section: Section, column: int, context: Context) -> pd.Series:
    """It stays text. A file with semicolons may spell its numbers in a way that SQL would misread."""
    cells = each(section.cells[column], lambda cell: normalize("NFKC", cell) if _FIGURE.fullmatch(cell) else cell)
    is_numeric = each(cells, lambda cell: re.fullmatch(r"(-?\d[\d.,]*)?", cell) is not None, bool)
    if section.grid.separator != ";" or not is_numeric.all() or not cells.str.contains("[.,]").any():
        return texts(cells)
    try:
        values = numbers(cells, context, ";")
    except CaltrackError as error:
        context.warn(f"Column {section.roles.header[column]} is kept as it was written. {error}")
        return texts(cells)
    if values.count() < (cells != "").sum() or values.equals(pd.to_numeric(cells, errors="coerce")):
        return texts(cells)
    return each(values, lambda value: None if math.isnan(value) else repr(value).removesuffix(".0"))


def _dates(section: Section, name: str, periods: Periods, context: Context) -> pd.Series:
    """A date that cannot be read is kept as text, so that its site is left out and not judged by its other rows."""
    moments = periods.moments(name)
    assert moments is not None
    is_unread = is_given(section[name]) & (~times.is_read(moments) | moments.is_month)
    if is_unread.any() and not (times.is_read(moments) & ~is_unread).any():
        raise CaltrackError(
            f"Column {section.roles.heading(name)} holds {section[name][is_unread.idxmax()][:100]!r} on line "
            f"{is_unread.idxmax()}. {fields.time_remedy(context)}"
        )
    section.report(is_unread, f"{section.roles.heading(name)} is not a date", context)
    impossible = moments.impossible.mask(is_unread, section[name])
    return times.stored(moments.assign(date=moments.date.mask(is_unread), impossible=impossible))


def _check_total(preamble: Preamble, rows: pd.DataFrame, context: Context) -> None:
    total = numbers(pd.Series([preamble.said("total")]), context, is_small=True).item()
    if math.isnan(total):
        return
    if math.isclose(total, rows.value.sum(), rel_tol=1e-6, abs_tol=0.006):
        context.unfinished_cell = None
        context.note("The rows add up to the file's own total.")
    else:
        context.warn(f"The rows add up to {rows.value.sum():,.3f}, but the file's total is {total:,}. Is it cut short?")


def net_energy(rows: pd.DataFrame, others: pd.DataFrame, context: Context) -> pd.DataFrame:
    """`others` has the file's columns that nothing was made of, by `line`."""
    rows = measures.best(rows, context)
    repeats.check(rows, others, context)
    rows = parts.added(power.as_energy(dials.as_use(rows, context), context), context)
    context.labels_used |= set(rows.label.unique())
    rows = netting.net(rows.assign(direction=rows.direction.replace("", DELIVERED)), context)
    said = [name for name in rows if name in context.table.columns]
    return rows[[name for name in said if name not in ("fuel", "unit") or rows[name].notna().any()]]

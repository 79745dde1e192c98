"""Reads a section's columns by their kinds, and reports the cells that cannot be read."""

from collections.abc import Collection

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import temperature_headings, times
from caltrack_duck.readers.cells.columns import flags, is_given, numbers, texts
from caltrack_duck.readers.cells.headings import TEMPERATURES
from caltrack_duck.readers.cells.labels import KWH_IN, NULLS
from caltrack_duck.readers.cells.meanings import SKIPPED, meaning_of
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.layouts.sections import Section

# The columns whose numbers never reach a thousand.
_SMALL = {"latitude", "longitude", "therm_factor", "month", "day", "hour"}
_NUMBER_REMEDY = "Write a number such as 1234.5, or check --decimal and --column."


def plain(section: Section, context: Context, but: Collection[str] = ()) -> pd.DataFrame:
    """Return the table's own columns, less those of times."""
    rows = pd.DataFrame(index=section.cells.index)
    for name, kind in context.table.columns.items():
        if name in but or not section.roles.has(name):
            continue
        if kind is Kind.TEXT:
            cells = section[name]
            rows[name] = texts(cells if name == context.table.key else cells.mask(cells.isin(NULLS), ""))
        elif kind is Kind.NUMBER:
            rows[name] = number_cells(
                section, section[name], section.roles.heading(name), context, is_small=name in _SMALL
            )
        elif kind is Kind.FLAG:
            rows[name] = flag(section, name, context)
    return rows


def number_cells(
    section: Section, cells: pd.Series, heading: str, context: Context, *, is_small: bool = False
) -> pd.Series:
    """A row with a cell that is not a number is kept without it: its dates may be all that ends the bill before."""
    values = numbers(cells, context, section.grid.separator, is_small=is_small)
    is_unread = values.isna() & is_given(cells)
    _check_most_are_read(cells, is_unread, values.notna(), f"Column {heading}", _NUMBER_REMEDY)
    if is_unread.any():
        section.report(section.cells.index.isin(cells.index[is_unread]), f"{heading} is not a number", context)
    return values


def flag(section: Section, role: str, context: Context) -> pd.Series:
    cells, heading = section[role], section.roles.heading(role)
    values = flags(cells)
    is_unread = values.isna() & is_given(cells)
    _check_most_are_read(cells, is_unread, ~is_unread, f"Column {heading}", "Write true or false.")
    section.report(is_unread, f"{heading} is not true or false", context)
    return values.astype("boolean")


def dated(section: Section, spans: list[pd.DataFrame], context: Context) -> pd.Series:
    """Return which rows have a time, and none that is given but cannot be read."""
    has_any = pd.concat([times.is_read(span) for span in spans], axis=1).any(axis=1)
    has_bad = pd.concat([span.is_given & ~times.is_read(span) for span in spans], axis=1).any(axis=1)
    is_dated = has_any & ~has_bad
    if not is_dated.all():
        rows = section.cells[sorted(section.roles.used())][~is_dated].head(1).agg(", ".join, axis=1)
        remedy = f"{time_remedy(context)} {context.columns_seen()}Or give --column date=NAME, or --header-row N."
        _check_most_are_read(rows, ~is_dated, is_dated, "The row", remedy)
        section.report(~is_dated, "the date or time cannot be read", context)
    return is_dated


def time_remedy(context: Context) -> str:
    return f"Its time cannot be read. {context.remedy('time_format', '%d.%m.%Y %H:%M')}, with the file's own spelling."


def _check_most_are_read(cells: pd.Series, is_unread: pd.Series, is_read: pd.Series, what: str, remedy: str) -> None:
    if is_unread.sum() > is_read.sum():
        line = is_unread.idxmax()
        cell = cells[is_unread[cells.index] if cells.index.is_unique else is_unread].iloc[0]
        raise CaltrackError(f"{what} holds {cell[:100]!r} on line {line}, and most are like it. {remedy}")


def stacked(rows: pd.DataFrame, section: Section, context: Context) -> tuple[pd.DataFrame, set[int]]:
    """Return `rows` again for each column of numbers or of yes and no, named by its heading, and those columns."""
    found = {}
    for column in section.roles.left():
        heading = section.roles.header[column]
        if heading and _is_variable(heading, context) and (values := _values(section, column, context)) is not None:
            found[column] = rows.assign(name=heading, value=values).dropna(subset="value")
    if not found:
        raise CaltrackError(
            f"It has no column of numbers for a variable. {context.columns_seen()}"
            "Give a column for each variable, or the columns name and value."
        )
    return pd.concat(found.values()), set(found)


def _is_variable(heading: str, context: Context) -> bool:
    """One sheet often holds the use and the temperature too. A model that knew the use would find no savings."""
    meaning = meaning_of(heading, context.options.treat)
    names_energy = meaning.names_use or meaning.unit in (*KWH_IN, "therm")
    is_use = names_energy and meaning.is_understood and not meaning.is_extra
    return not (is_use or meaning.direction == SKIPPED or temperature_headings.role(heading) in TEMPERATURES)


def _values(section: Section, column: int, context: Context) -> pd.Series | None:
    cells = section.cells[column]
    given = is_given(cells).sum()
    if numbers(cells, context, section.grid.separator).count() * 2 > given:
        return number_cells(section, cells, section.roles.header[column], context)
    answers = flags(cells).astype(float)
    return answers if given and answers.count() == given else None

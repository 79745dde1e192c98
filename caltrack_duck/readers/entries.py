"""Looks over a table that people keep by hand, for rows that are no entries and for what will not be read."""

from dataclasses import replace

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.history.macros import columns_of, macros
from caltrack_duck.readers.history.provenance import COLUMN
from caltrack_duck.readers.selection import Selection


def checked(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> Selection:
    """Call it before any default is filled in: a site that is really called Total has a time zone of its own."""
    table = context.table
    if table.is_download:
        return rows
    harmless = {squashed(name) for name in (*table.harmless.split(), COLUMN)}
    if unread := [heading for heading in context.unused if squashed(heading) not in harmless]:
        context.warn(f"Not read: {listed(unread)}. The {table.name} table may have {', '.join(table.columns)}.")
    types = columns_of(connection, rows.sql)
    texts = [name for name in table.of_kind(Kind.TIME) if types.get(name) == "VARCHAR"]
    odd = replace(rows, condition=f"coalesce({rows.columns.get(table.key, 'null')} ilike '%total%', true)").sql
    # Rendering the macros would cost more than loading a short list.
    if not (texts or context.rejected or connection.sql(odd).fetchall()):
        return rows
    needed = {name: kind.value for name, kind in table.columns.items() if name in table.required}
    is_stray = macros().is_no_entry(rows.columns, table.key, needed)
    strays = connection.sql(replace(rows, condition=f"{rows.condition} and {is_stray}").sql).fetchall()
    for cells in strays[:3]:
        said = listed([str(cell) for cell in cells if cell is not None]) or "with no id"
        context.warn(f"The row {said} was left out. It lacks what an entry needs, as a row of totals or units does.")
    rows = replace(rows, condition=f"{rows.condition} and not {is_stray}") if strays else rows
    faults = [f"On line {line}, {cause}" for line, (cause, _) in sorted(context.rejected.items())]
    for name in [] if faults else texts:
        for place, text in connection.sql(macros().impossible_dates(rows.sql, name)).fetchall():
            faults.append(f"In row {place} below the header, {name} is {text}, which the calendar does not have")
            context.warn(f"{faults[-1]}.")
    if faults and table.must_keep:
        raise CaltrackError(f"{faults[0]}. A {table.must_keep} must not be lost, so none was stored. Mend that row.")
    return rows

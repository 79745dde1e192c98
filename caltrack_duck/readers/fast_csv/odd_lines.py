"""Gives the few lines of a large file that DuckDB set aside to the general reader."""

import csv
from dataclasses import replace

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.fast_csv.sample import Sample
from caltrack_duck.readers.fast_csv.types import Types
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.selection import STAGED


def added(
    connection: duckdb.DuckDBPyConnection, lines: dict[int, str], taken: Sample, found: Types, context: Context
) -> bool:
    """Add what they hold to STAGED. Return False if one may change what other lines mean, as a title can."""
    from caltrack_duck.readers.layouts import general

    rows = [(line, next(csv.reader([text.strip("\r\n")], delimiter=taken.separator))) for line, text in lines.items()]
    # Sound rows come after them, so that a title has a block to start, and that most rows can be read.
    sound = [(max(lines) + 1 + count, taken.rows[0]) for count in range(len(rows) + 1)]
    grid = Grid("", lambda: iter([(0, taken.header), *rows, *sound]), taken.separator)
    options = replace(context.options, header_row=None, decimal=found.decimal, date_order=found.date_order)
    try:
        excerpt = general.read_plain(grid, Context(context.table, options, context.name, rejected=context.rejected))
    except CaltrackError:
        return False
    if excerpt is None:
        return False
    staged = connection.table(STAGED)
    mended = connection.from_df(excerpt[: -len(sound)].reindex(columns=staged.columns))
    if any(ours != theirs for ours, theirs in zip(staged.types, mended.types, strict=True) if "TIME" in str(ours)):
        return False
    mended.insert_into(STAGED)
    return True

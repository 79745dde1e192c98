"""Reads a CSV file into a table, with DuckDB's reader."""

import csv
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import file_literal, identifier, literal
from caltrack_duck.readers import direct, limits
from caltrack_duck.readers.cells.labels import NULLS
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import InputTable
from caltrack_duck.readers.fast_csv import sample, types
from caltrack_duck.readers.fast_csv.sample import Sample
from caltrack_duck.readers.fast_csv.types import Types
from caltrack_duck.readers.files import delimited
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.selection import STAGED, Selection, everything

# In a larger file, a padded id or a row with no time is not worth a second pass. Each gets a finding in a run.
_LARGE_BYTES = 20 * limits.MB
_PADDED = r'^([\s\pZ\x{feff}]|="|\x27\s*[=+\-@])|[\s\pZ\x{200b}\x{1a}]$|\x00'
_FULL_WIDTH = r"[\x{ff10}-\x{ff5a}]"
_INCLUSIVE_END = re.compile(r":\d[49]")
_REJECTS = "caltrack_rejects"
_MOST_ODD = 10_000
_MENDABLE = {"CAST", "MISSING COLUMNS", "TOO MANY COLUMNS"}


def stage(connection: duckdb.DuckDBPyConnection, path: Path, context: Context) -> Selection | None:
    """Read the file into STAGED. If it returns None, what is there is to be dropped."""
    if (taken := sample.take(path, context)) is None:
        return None
    planned = direct.plan(taken.header, lambda column: set(taken.cells(column)), context)
    if planned is None or (found := types.find(taken, planned, context)) is None or mixes_line_ends(path):
        return None
    if (columns := _columns(planned, found, taken, context)) is None:
        return None
    is_filled = " or ".join(f"c{index} is not null" for index in reversed(planned.values()))
    rejects = copy(connection, f"table {STAGED}", Selection(source(path, taken, found), columns, is_filled).sql)
    if len(rejects) > _MOST_ODD * taken.may_be_untidy or not {kind for *_, kind in rejects} <= _MENDABLE:
        return None
    if rejects:
        if (odd := _odd_rows({line: text for line, text, _ in rejects}, taken, found, context)) is None:
            return None
        mended = connection.from_df(odd.reindex(columns=list(columns)))
        kinds = zip(connection.table(STAGED).types, mended.types, strict=True)
        if any(ours != theirs for ours, theirs in kinds if "TIME" in str(ours)):
            return None
        mended.insert_into(STAGED)
    if _has_misread(connection, {name: found.of_columns[planned[name]] for name in columns}, path, context.table):
        return None
    context.format = delimited.FORMATS[taken.separator]
    if len(taken.header) - 1 in planned.values() and (last := delimited.unfinished_line(path)):
        context.unfinished_cell = last.rpartition(taken.separator)[2]
    return everything(STAGED, list(columns))


def copy(connection: duckdb.DuckDBPyConnection, table: str, query: str) -> list[tuple[int, str, str]]:
    """Create a table from a query of `source`. Return the number, text and fault of each line that was set aside."""
    connection.execute(f"create {table} as {query}")
    rejects = connection.execute(f"select line, csv_line, error_type from {_REJECTS} order by line").fetchall()
    connection.execute(f"drop table {_REJECTS}; drop table {_REJECTS}_scan")
    return rejects


def _columns(planned: dict[str, int], found: Types, taken: Sample, context: Context) -> dict[str, str] | None:
    """Return each stored column's expression."""
    columns = {
        name: f"c{at}::timestamp" if found.of_columns[at] == "date" else f"c{at}" for name, at in planned.items()
    }
    spelling = found.formats.get("timestamp", "%d")
    ends = taken.cells(planned["end_time"]) if "end_time" in planned else []
    if not spelling.startswith("%Y-") and any(map(_INCLUSIVE_END.search, ends)):
        return None  # An end such as 0:59 stands for 1:00.
    if "clock" not in planned or context.table.keeps_other_columns:
        return columns if "%d" in spelling else None
    time = "start_time" if context.table.name == "usage" else "observed_at"
    if "%d" in spelling or found.of_columns[planned[time]] != "date" or {"end_time", "revised_at"} & planned.keys():
        return None
    columns[time] = f"c{planned[time]} + cast({columns.pop('clock')} as time)"
    return columns


def mixes_line_ends(path: Path) -> bool:
    """DuckDB stops at these, where it sets other faults aside."""
    with path.open("rb") as file:
        blocks = iter(lambda: file.read(limits.MB), b"")
        counts = [(each.count(b"\r"), each.count(b"\n")) if b"\r" in each else (0, b"\n" in each) for each in blocks]
    returns, feeds = map(sum, zip(*counts, strict=True))
    return returns not in (0, feeds)


def source(path: Path, taken: Sample, found: Types) -> str:
    """An error would end the transaction, so bad rows are set aside. Without a time format, offsets would be lost."""
    columns = ", ".join(f"c{index}: '{dtype}'" for index, dtype in enumerate(found.of_columns))
    date, timestamp = (literal(found.formats.get(dtype, "%Y-%m-%d")) for dtype in ("date", "timestamp"))
    return f"""read_csv(
        {file_literal(path)}, columns = {{{columns}}}, delim = {literal(taken.separator)}, quote = '"', escape = '"',
        dateformat = {date}, timestampformat = {timestamp}, nullstr = [{", ".join(map(literal, sorted(found.nulls)))}],
        decimal_separator = '{"," if found.decimal == "comma" else "."}', skip = {taken.header_line - 1},
        header = true, auto_detect = false, compression = 'none', hive_partitioning = false,
        max_line_size = {limits.LINE_CHARACTERS}, store_rejects = true, rejects_table = '{_REJECTS}',
        rejects_scan = '{_REJECTS}_scan', rejects_limit = {_MOST_ODD * taken.may_be_untidy + 1}
    )"""


def _has_misread(connection: duckdb.DuckDBPyConnection, types: dict[str, str], path: Path, table: InputTable) -> bool:
    """Look for what DuckDB accepts and takes wrongly: 02-01-20 as the year 2, a padded id, a row of totals."""
    checks = []
    for name, dtype in types.items():
        if dtype.startswith(("timestamp", "date")):
            checks += [f"{name} < '1000-01-01'", f"{name} > '9999-12-31'"]
        if path.stat().st_size > _LARGE_BYTES:
            continue
        if name in (table.key, "start_time", "observed_at"):
            checks.append(f"{name} is null")
        if dtype == "varchar":
            column = identifier(name)
            checks.append(f"regexp_matches({column}, {literal(_PADDED)}) or {column} != nfc_normalize({column})")
            checks += [f"regexp_matches({column}, {literal(_FULL_WIDTH)})"] if name != table.key else []
            checks += [f"{column} in {direct.one_of(NULLS)}"] if name in table.columns else []
    return bool(checks and connection.execute(f"from {STAGED} where {' or '.join(checks)} limit 1").fetchall())


def _odd_rows(lines: dict[int, str], taken: Sample, found: Types, context: Context) -> Any:
    """Give the lines that DuckDB set aside to the general reader. None if one may change what others mean."""
    from caltrack_duck.readers.layouts import general

    rows = [(line, next(csv.reader([text.strip("\r\n")], delimiter=taken.separator))) for line, text in lines.items()]
    # Sound rows come after them, so that a title has a block to start, and that most rows can be read.
    sound = [(max(lines) + 1 + count, taken.rows[0]) for count in range(len(rows) + 1)]
    grid = Grid("", lambda: iter([(0, taken.header), *rows, *sound]), taken.separator)
    options = replace(context.options, header_row=None, decimal=found.decimal, date_order=found.date_order)
    with suppress(CaltrackError):
        excerpt = general.read_plain(grid, Context(context.table, options, context.name, rejected=context.rejected))
        # The line below the header may be one of units.
        return None if excerpt is None or taken.header_line + 1 in lines else excerpt[: -len(sound)]
    return None

"""Keeps the rows that the readers find in a file as a temporary table of text, whatever its headings."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.fast_csv import staging
from caltrack_duck.readers.fast_csv.sample import Sample
from caltrack_duck.readers.fast_csv.types import Types
from caltrack_duck.readers.files import delimited, workbook
from caltrack_duck.readers.files.decoding import text_file
from caltrack_duck.readers.files.grid import Grid, Row
from caltrack_duck.readers.files.unpacking import PlainFile
from caltrack_duck.readers.layouts.header import top_rows
from caltrack_duck.readers.reading import text_grids
from caltrack_duck.sampling.queries import Sql, render
from caltrack_duck.sampling.spellings import key

_BATCH_ROWS = 50_000
# Below this size, reading row by row takes no time worth saving.
_LARGE_BYTES = limits.MB
_TOTAL, _AVERAGE = r"(?i)(grand |sub-?)?(totals?|sum)\s*:?", r"(?i)(average|mean)\s*:?"
# The apostrophe with which our own CSV keeps a spreadsheet from running text.
_GUARD = re.compile(r"^'(?=\s*[=+\-@])")


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    names: list[str]


def find_header(file: PlainFile, wanted: Sequence[str], context: Context) -> Header:
    """Return the first row that names the most of the wanted columns, under any separator or on any sheet."""
    grids = workbook.grids(file.path, None) if file.kind == "xlsx" else text_grids(text_file(file.path, context))
    names = set(map(key, wanted))

    def score(header: Header) -> tuple[int, bool]:
        return len(names & set(map(key, header.names))), sum(map(bool, header.names)) > 1

    tops = [[Header(grid, *row) for row in top_rows(grid, is_likeliest=grid is grids[0])] for grid in grids]
    best = [max(rows, key=score) for rows in tops if rows]
    if not best:
        raise CaltrackError("It has no rows.")
    header = max(best, key=score)
    sheets = [each.grid.sheet for each in best if each.grid.sheet and score(each)[0] == len(names)]
    if len(sheets) > 1:
        raise CaltrackError(f"Several sheets could be meant: {', '.join(sheets)}. Save the right one by itself.")
    return header


def load(
    connection: duckdb.DuckDBPyConnection, name: Sql, file: PlainFile, header: Header, context: Context
) -> Sequence[int]:
    """Make the temporary table `name`, with a column of text for each heading. Return each row's line, if known."""
    import pyarrow as pa

    columns = [f"c{index}" for index in range(len(header.names))]
    if file.path.stat().st_size > _LARGE_BYTES and _load_clean(connection, name, file.path, header, columns):
        return ()
    connection.execute(f"create temporary table {name} ({', '.join(f'{column} varchar' for column in columns)})")
    rows, lines = _body(header, context), array("q")
    while batch := list(islice(rows, _BATCH_ROWS)):
        lines.extend(line for line, _ in batch)
        cells = zip(*(cells for _, cells in batch), strict=True)
        arrays = [pa.array([cell or None for cell in column], pa.string()) for column in cells]
        connection.from_arrow(pa.table(arrays, columns)).insert_into(name)
    for line, (cause, _) in context.rejected.items():
        raise CaltrackError(f"On line {line}, {cause}. Mend it.")
    return lines if header.line else ()


def _body(header: Header, context: Context) -> Iterator[Row]:
    """Yield the rows of units. One unit more or less changes every weight, so nothing is left out in silence."""
    width, is_one_column = len(header.names), sum(map(bool, header.names)) == 1
    notes: list[Row] = []
    last: Row | None = None
    for line, cells in header.grid.filled_rows():
        if line <= header.line or cells == header.names:
            continue
        if re.fullmatch(_TOTAL, _label(cells)):
            context.warn(f"Line {line} is a total, and was left out.")
        elif len(cells) == 1 and not is_one_column:
            notes.append((line, cells))
        elif notes:
            raise CaltrackError(f"Line {notes[0][0]} has one cell, and the header has {width}. Mend or delete it.")
        elif any(cells[width:]):
            raise CaltrackError(f"Line {line} has more cells than the header. Is a comma or a quote out of place?")
        else:
            if is_one_column and last and line > last[0] + 1:
                context.warn(f"Line {last[0] + 1} is empty, and was skipped. If a value is missing there, write NA.")
            last = line, cells
            yield line, [_GUARD.sub("", cell) for cell in (cells + [""] * width)[:width]]
    for line, cells in notes:
        context.warn(f"Line {line} is a note or is cut short ({cells[0][:60]}), and was left out.")
    # A stratum, too, may be called average.
    if last and re.fullmatch(_AVERAGE, _label(last[1])):
        context.warn(f"Line {last[0]} is read like the rest. If it is their average, delete it.")


def _label(cells: list[str]) -> str:
    return next(filter(None, cells))


def _load_clean(connection: duckdb.DuckDBPyConnection, name: Sql, path: Path, header: Header, names: list[str]) -> bool:
    """Take the readers' fast path, and keep the result only if no row needs the care of `_body`."""
    is_utf8_csv = header.grid.format in delimited.FORMATS.values()
    if not is_utf8_csv or header.line > 1 or len(names) < 2 or staging.mixes_line_ends(path):
        return False
    source = staging.source(
        path, Sample(header.grid.separator or ",", 1, names, [], False), Types(["varchar"] * len(names), {""})
    )
    is_untidy = staging.copy(connection, f"temporary table {name}", f"from {source}")
    query = render(
        "untidy_row", source=name, columns=[*map(Sql, names)], summary=f"{_TOTAL}|{_AVERAGE}", heading=header.names[0]
    )
    if is_untidy := is_untidy or connection.execute(query).fetchall():
        connection.execute(f"drop table {name}")
    return not is_untidy

"""Writes rows to an xlsx sheet, in cells of their own type, and refuses what a sheet cannot hold."""

import io
import math
import traceback
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from duckdb import DuckDBPyRelation as Relation

from caltrack_duck.errors import CaltrackError
from caltrack_duck.output.rows import NUMBER_TYPES, stream

MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 1_048_575, 16_384, 32_767
_REMEDY = "Export to .csv or .parquet instead, or choose less with `caltrack-duck query --out`."
# A spreadsheet keeps 15 digits of a number, and has no dates before 1900.
_MAX_EXACT = 10**15
_FIRST_YEAR = 1900
_LONGEST_TITLE = 31


def write(sheets: Mapping[str, Relation], path: Path) -> None:
    for relation in sheets.values():
        if len(relation.columns) > MAX_COLUMNS:
            raise CaltrackError(f"An xlsx sheet holds at most {MAX_COLUMNS:,} columns. {_REMEDY}")
        if is_too_long(relation):
            raise CaltrackError(f"An xlsx sheet holds at most {MAX_ROWS:,} rows, and there are more. {_REMEDY}")
    options = {"constant_memory": True, "tmpdir": str(path.parent), "use_zip64": True}
    archive = io.BytesIO()
    try:
        with xlsxwriter.Workbook(archive, options) as book:
            for name, relation in sheets.items():
                sheet = _Sheet(book, name, relation.columns)
                for row, values in enumerate(stream(_cells(relation)), start=1):
                    for column, value in enumerate(values):
                        if value is not None:
                            sheet.write(row, column, value)
    except xlsxwriter.exceptions.FileCreateError as error:
        # XlsxWriter has left its archive open. It must go now, and where closing it cannot fail.
        traceback.clear_frames(error.args[0].__traceback__)
        raise error.args[0] from None
    path.write_bytes(archive.getbuffer())


def is_too_long(relation: Relation) -> bool:
    return len(relation.limit(MAX_ROWS + 1)) > MAX_ROWS


def _cells(relation: Relation) -> Relation:
    """A cell has no time zone and no lists, so instants and nested values go as text."""
    cells = [
        f"#{i}" if kind.id in {*NUMBER_TYPES, "boolean", "date", "timestamp"} else f"cast(#{i} as varchar)"
        for i, kind in enumerate(relation.types, start=1)
    ]
    return relation.project(", ".join(cells))


class _Sheet:
    def __init__(self, book: Any, title: str, names: list[str]) -> None:
        self.names, self.cells = names, book.add_worksheet(title[:_LONGEST_TITLE])
        self.date = book.add_format({"num_format": "yyyy-mm-dd"})
        self.time = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        self.cells.freeze_panes(1, 0)
        bold = book.add_format({"bold": True})
        for column, name in enumerate(names):
            self.cells.set_column(column, column, min(max(len(name) + 2, 20), 40))
            self._write_text(0, column, name, bold)

    def write(self, row: int, column: int, value: Any) -> None:
        if isinstance(value, bool):
            self.cells.write_boolean(row, column, value)
        elif isinstance(value, date) and value.year >= _FIRST_YEAR:
            self.cells.write_datetime(row, column, value, self.time if isinstance(value, datetime) else self.date)
        elif not isinstance(value, str | date) and _is_exact_in_a_cell(value):
            self.cells.write_number(row, column, float(value))
        else:
            self._write_text(row, column, str(value))

    def _write_text(self, row: int, column: int, text: str, style: Any = None) -> None:
        if len(text) > MAX_CHARACTERS:
            raise CaltrackError(
                f"Row {row} of column {self.names[column]} has {len(text):,} characters, "
                f"and an xlsx cell holds at most {MAX_CHARACTERS:,}. {_REMEDY}"
            )
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
            self.cells.write_rich_string(row, column, text[:1], text[1:2], text[2:])
        else:
            self.cells.write_string(row, column, text, style)


def _is_exact_in_a_cell(number: Any) -> bool:
    return math.isfinite(number) if isinstance(number, float) else abs(number) < _MAX_EXACT

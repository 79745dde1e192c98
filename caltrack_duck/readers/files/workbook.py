"""Gives the sheets of an xlsx workbook as rows of text."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from caltrack_duck.errors import CaltrackError, first_line, suggest
from caltrack_duck.readers import limits
from caltrack_duck.readers.files.grid import Grid, Row
from caltrack_duck.readers.files.unpacking import ARCHIVE_ERRORS

_CELL_ADDRESS = re.compile(rb"""\br=["']([A-Za-z]+)(\d{1,12})""")


def grids(path: Path, only: str | None) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    try:
        with zipfile.ZipFile(path) as archive:
            _check_size(archive)
            settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
        is_1904 = re.search(rb"""date1904=["'](1|true)""", settings) is not None
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        names = workbook.sheet_names
        if only is not None and only not in names:
            raise CaltrackError(f"It has no sheet {only}.{suggest(only, names)} Its sheets are: {', '.join(names)}.")
        wanted = names if only is None else [only]
        sheets = {name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in wanted}
    except BaseException as error:
        # A panic in the workbook library is not an Exception.
        is_damage = isinstance(error, ARCHIVE_ERRORS) or type(error).__module__.endswith(("calamine", "pyo3_runtime"))
        if not is_damage:
            raise
        raise CaltrackError(f"The workbook is cut short or damaged ({first_line(error)}). Save it again.") from None
    return [Grid("xlsx", partial(_rows, cells), sheet=name, counts_from_1904=is_1904) for name, cells in sheets.items()]


def _check_size(archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full rectangle, so one stray cell in a far corner can ask for any amount of memory."""
    if sum(member.file_size for member in archive.infolist()) > limits.DOCUMENT_BYTES:
        raise CaltrackError(f"It unpacks to over {limits.DOCUMENT_BYTES // limits.MB:,} MB, the limit. Use CSV.")
    for member in archive.namelist():
        rows = columns = 0
        with archive.open(member) as part:
            while block := part.read(limits.MB) + part.readline(64):
                if addresses := _CELL_ADDRESS.findall(block):
                    rows = max(rows, *(int(row) for _, row in addresses))
                    columns = max(columns, *map(_column_number, {letters for letters, _ in addresses}))
        if rows * columns > limits.SHEET_CELLS:
            raise CaltrackError(
                f"A sheet spans {rows:,} rows and {columns:,} columns, over the limit of "
                f"{limits.SHEET_CELLS:,} cells. Delete the stray cells, or save it as CSV."
            )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))


def _rows(cells: list[list[Any]]) -> Iterator[Row]:
    return ((line, [_text(cell) for cell in row]) for line, row in enumerate(cells, 1))


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(cell, datetime) and cell.year < datetime.max.year:
        # Adding 1/24 row after row leaves times such as 00:59:59.997.
        return str((cell + timedelta(seconds=0.5)).replace(microsecond=0))
    return str(cell)

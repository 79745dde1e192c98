"""Rows of text, before it is known which of them is the header."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass

Row = tuple[int, list[str]]  # the line on which it starts, and its cells

_PADDING = " \t\r\n\0\x1a\xa0\u2007\u202f\u3000\u200b\ufeff"


@dataclass(frozen=True)
class Grid:
    format: str
    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None
    is_cut: bool = False  # the last line has no line end
    has_header_first: bool = False
    counts_from_1904: bool = False  # its day numbers do, as in workbooks from older Macs
    titles: tuple[list[str], ...] = ()  # what it says outside its rows, as if above the header

    def filled_rows(self) -> Iterator[Row]:
        rows = ((line, [trimmed(cell) for cell in cells]) for line, cells in self.rows())
        return (row for row in rows if any(row[1]))


def trimmed(cell: str) -> str:
    """Return a cell less its padding, and less the ="0101" or '0101 in which exports guard text from Excel."""
    # macOS writes an accent apart from its letter, which would make one id two.
    cell = unicodedata.normalize("NFC", cell.strip(_PADDING))
    if cell.startswith("'") and (cell[1:].isdecimal() or cell[1:].lstrip().startswith(tuple("=+-@"))):
        return cell[1:]
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell

"""Takes a file's header and some of its rows, without reading it through."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.layouts.header import find_header

# A smaller file that is untidy at all is left to the general reader, which knows more and is quick enough.
UNTIDY_BYTES = limits.MB

_HEAD_CHARACTERS = 2**14
_PLACES, _PLACE_BYTES = 97, 1024


@dataclass(frozen=True)
class Sample:
    separator: str
    header_line: int
    header: list[str]
    rows: list[list[str]]  # as wide as the header
    may_be_untidy: bool

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if column < len(row)]

    def is_most(self, count: int, total: int) -> bool:
        return count >= total * (0.98 if self.may_be_untidy else 1)


def take(path: Path, context: Context) -> Sample | None:
    """Return None if DuckDB's reader, which takes only UTF-8, is not for this file."""
    size = path.stat().st_size
    may_be_untidy = size > UNTIDY_BYTES and context.table.name in ("usage", "weather")
    with path.open(encoding="utf-8-sig", errors="replace") as stream:
        head = stream.read(_HEAD_CHARACTERS)
    lines = head.split("\n")[: -1 if len(head) == _HEAD_CHARACTERS else None]
    if not lines or re.search("[\ufffd\0]", head) or (context.options.encoding or "utf-8") != "utf-8":
        return None
    separator = max("\t,;|", key=head.count) if may_be_untidy else "\t" if "\t" in lines[0] else ","
    try:
        rows = list(csv.reader(lines, delimiter=separator, strict=True))
        top = rows[: None if may_be_untidy and len(rows) == len(lines) else 1]
        header = find_header([Grid("", lambda: enumerate(top, 1))], context)
    except (csv.Error, CaltrackError):
        return None
    header.preamble.tell(context)
    below = [row for row in rows[header.line :] if row]
    if may_be_untidy:
        below += [row for line in _scattered_lines(path, size) for row in csv.reader([line], delimiter=separator)]
    whole = [row for row in below if len(row) == len(header.cells)]
    taken = Sample(separator, header.line, header.roles.header[: len(header.cells)], whole, may_be_untidy)
    # Titles may be passed over only if they say nothing of the rows.
    is_plain = whole and taken.is_most(len(whole), len(below)) and header.preamble.is_silent(context.options.treat)
    return taken if is_plain else None


def _scattered_lines(path: Path, size: int) -> list[str]:
    """The first rows alone may all be from the first twelve days of a month."""
    lines = []
    with path.open("rb") as raw:
        for place in range(1, _PLACES + 1):
            raw.seek(max(size * place // _PLACES - _PLACE_BYTES, 0))
            lines += raw.read(_PLACE_BYTES).decode(errors="replace").splitlines()[1:-1]
    return list(filter(None, lines))

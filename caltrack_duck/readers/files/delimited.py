"""Splits CSV and its relatives into rows."""

import csv
import os
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import Grid, Row

FORMATS = {",": "CSV", ";": "CSV with semicolons", "\t": "TSV", "|": "text with | separators"}
# No line holds a NUL, so this comes back as a row of its own unless an open quote swallows it.
_END = "\0"


def grids(file: TextFile) -> list[Grid]:
    """Return the file as split by each separator that it has, likeliest first."""
    head = file.head()
    separators = sorted((each for each in FORMATS if each in head), key=head.count, reverse=True) or [","]
    encoding = "" if file.encoding == "utf-8" else f" in {file.encoding.upper()}"
    is_cut = bool(unfinished_line(file.path))
    return [Grid(FORMATS[each] + encoding, partial(rows, file, each), each, is_cut=is_cut) for each in separators]


def rows(file: TextFile, separator: str) -> Iterator[Row]:
    reader = csv.reader(chain(file.lines(), [_END]), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if reader.line_num == line:
                    return
                raise csv.Error("it is never closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"Line {line} has a stray quote or an overlong cell ({error}). Is the file cut short?"
        raise CaltrackError(f"{cause} Mend the line, or get the file again.") from None


def unfinished_line(path: Path) -> str:
    """Return the end of the last line, if it has no line end."""
    with path.open("rb") as raw:
        raw.seek(max(raw.seek(0, os.SEEK_END) - 200, 0))
        tail = raw.read().replace(b"\0", b"").replace(b"\r", b"\n")
    return tail.rpartition(b"\n")[2].strip(b" \x1a").decode(errors="replace")

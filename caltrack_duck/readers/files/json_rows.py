"""Gives JSON lines, or a JSON array of objects, as rows of text under a header of their keys."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import Grid, Row

Records = Iterator[tuple[int, dict[str, Any]]]

# Numbers stay as they are written, like those of any other text file.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_TEXT = re.compile(r"\S")


def is_json(head: str) -> bool:
    return re.match(r'(\[\s*)?\{\s*"', head) is not None


def grid(file: TextFile) -> Grid:
    if re.search(r'"(hourly|daily)_units"', file.head()):
        return _columns(next(_document(file))[1])
    first = _parse(file.head().partition("\n")[0])
    is_lines = first is not None and not any(isinstance(value, list) for value in first.values())
    records = partial(_lines if is_lines else _document, file)
    keys = list(dict.fromkeys(key for _, record in records() for key in record))
    return Grid("JSON lines" if is_lines else "JSON", partial(_rows, keys, records), has_header_first=True)


def _columns(document: dict[str, Any]) -> Grid:
    """Open-Meteo gives a list for each column, with their units apart."""
    name = "hourly" if "hourly" in document else "daily"
    columns, units = document.get(name, 0), document.get(f"{name}_units")
    has_lists = isinstance(columns, dict) and all(isinstance(each, list) for each in columns.values())
    if not has_lists or not isinstance(units, dict):
        raise CaltrackError(f"The JSON has no lists of {name} values.")
    keys = [f"{key} ({units[key]})" if key != "time" and key in units else key for key in columns]
    records = [dict(zip(keys, row, strict=True)) for row in zip_longest(*columns.values())]
    titles = tuple([key, value] for key, value in document.items() if isinstance(value, str))
    return Grid("JSON", partial(_rows, keys, lambda: enumerate(records, 1)), has_header_first=True, titles=titles)


def _rows(keys: list[str], records: Callable[[], Records]) -> Iterator[Row]:
    yield 0, keys
    for line, record in records():
        yield line, ["" if (value := record.get(key)) is None else str(value) for key in keys]


def _parse(text: str) -> dict[str, Any] | None:
    try:
        record = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _lines(file: TextFile) -> Records:
    for line, text in enumerate(file.lines(), 1):
        if (record := _parse(text)) is not None:
            yield line, record
        elif text.strip():
            file.context.reject([line], [text.strip()], "the line is not a whole JSON object")


def _document(file: TextFile) -> Records:
    """Yield the objects of a whole document, numbered from 1 in place of their lines."""
    if file.path.stat().st_size > limits.DOCUMENT_BYTES:
        raise CaltrackError(f"It is over {limits.DOCUMENT_BYTES // limits.MB:,} MB, the limit. Use JSON lines.")
    text = "".join(file.blocks()).strip()
    records: list[Any] = []
    position = 0
    while start := _TEXT.search(text, position):
        try:
            value, position = _DECODER.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            raise CaltrackError(f"It is not valid JSON, or is cut short: {error}.") from None
        records += _unwrapped(value)
    if not all(isinstance(record, dict) for record in records):
        raise CaltrackError("The JSON holds something other than one object for each row.")
    return enumerate(records, 1)


def _unwrapped(value: Any) -> list[Any]:
    """Return the rows of an array, of an object such as {"rows": [...]}, or of a single row."""
    members = value.values() if isinstance(value, dict) else []
    tables = [each for each in members if isinstance(each, list) and each and isinstance(each[0], dict)]
    return tables[0] if len(tables) == 1 else value if isinstance(value, list) else [value]

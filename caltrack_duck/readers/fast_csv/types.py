"""Finds the type and spelling in which DuckDB is to read each column."""

import re
from dataclasses import dataclass, field
from itertools import product

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import direct
from caltrack_duck.readers.cells import date_order, figures
from caltrack_duck.readers.cells.labels import FALSE_WORDS, MISSING, NULLS, TRUE_WORDS
from caltrack_duck.readers.cells.spellings import take_apart
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.fast_csv.sample import Sample
from caltrack_duck.readers.files.grid import trimmed

_PATTERNS = {"Y": r"\d{4}", "b": "[A-Za-z]{3}", "p": "[AP]M", "f": r"\d{3,6}", "z": r"[+-]\d\d(:?\d\d)?"}
_ISO = "%Y-%m-%d"
_CLOCKS = ["%H:%M", "%H:%M:%S", "%H:%M:%S.%f"]
_HALF_DAYS = ["%I:%M %p", "%I:%M:%S %p"]


@dataclass
class Types:
    of_columns: list[str]
    nulls: set[str]
    formats: dict[str, str] = field(default_factory=dict)  # of the types date and timestamp
    decimal: str = "point"
    date_order: str = "month-first"


def find(sample: Sample, planned: dict[str, int], context: Context) -> Types | None:
    """Return None if the sample has what only the general reader can take."""
    # A site's region may well be NA.
    types = Types(["varchar"] * len(sample.header), {""} if context.table.keeps_other_columns else set(NULLS))
    kinds = {index: context.table.columns.get(name, Kind.TEXT) for name, index in planned.items()}
    if "clock" in planned and not context.table.keeps_other_columns:
        if not sample.may_be_untidy:
            return None
        kinds[planned["clock"]] = Kind.TIME
    given = {index: [cell for cell in sample.cells(index) if cell not in NULLS] for index in kinds}
    of_kind = {kind: [cell for at in kinds if kinds[at] is kind for cell in given[at]] for kind in Kind}
    try:
        if sample.may_be_untidy:
            _settle_spellings(types, of_kind[Kind.TIME], of_kind[Kind.NUMBER], sample, context)
    except CaltrackError:
        return None
    if context.options.decimal not in (None, types.decimal):
        return None
    for index, kind in kinds.items():
        cells = [cell for cell in given[index] if cell not in types.nulls]
        dtype = _time_type(cells, types, sample, context) if kind is Kind.TIME else _type(kind, cells, types, sample)
        if dtype is None:
            return None
        types.of_columns[index] = dtype
    return types


def _settle_spellings(types: Types, times: list[str], numbers: list[str], sample: Sample, context: Context) -> None:
    dates = date_order.swappable({cell: take_apart(cell) for cell in times if not context.options.time_format})
    types.date_order = date_order.settle(dates, context.options.date_order, context)
    types.decimal = figures.decimal_mark(numbers, context, sample.separator)
    types.nulls |= {cell for cell in numbers if cell.lower() in MISSING}


def _type(kind: Kind, cells: list[str], types: Types, sample: Sample) -> str | None:
    if kind is Kind.TEXT:
        return "varchar" if all(cell == trimmed(cell) for cell in set(cells)) else None
    if kind is Kind.FLAG:
        return "boolean" if {cell.lower() for cell in cells} <= TRUE_WORDS | FALSE_WORDS else None
    plain = re.compile(r"[-+\d.eE]+" if types.decimal == "point" else r"[-+\d,eE]+")
    return "double" if _mostly_fit(plain, cells, sample) else None


def _mostly_fit(pattern: re.Pattern[str], cells: list[str], sample: Sample) -> bool:
    return sample.is_most(sum(map(bool, map(pattern.fullmatch, cells))), len(cells))


def _time_type(cells: list[str], types: Types, sample: Sample, context: Context) -> str | None:
    if not cells:
        return None if direct.needs_placing(context) else "timestamp"
    for spelling in [given] if (given := context.options.time_format) else _spellings(types, sample):
        pattern = re.compile(re.sub(r"%(\w)", lambda code: _PATTERNS.get(code[1], r"\d\d?"), re.escape(spelling)))
        if any(map(pattern.fullmatch, cells[:3])) and _mostly_fit(pattern, cells, sample):
            dtype = "timestamp" if re.search("%[HI]", spelling) else "date"
            dtype += "tz" if spelling.endswith(("%z", "Z")) else ""
            is_alike = types.formats.setdefault(dtype.removesuffix("tz"), spelling) == spelling
            return dtype if is_alike and (dtype == "timestamptz" or not direct.needs_placing(context)) else None
    return None


def _spellings(types: Types, sample: Sample) -> list[str]:
    iso = [f"{_ISO}{mark}{clock}{zone}" for mark, clock, zone in product(" T", _CLOCKS, ("", "%z", "Z"))]
    if not sample.may_be_untidy:
        return [_ISO, *iso]
    first, second = ("%d", "%m") if types.date_order == "day-first" else ("%m", "%d")
    dates = [mark.join([first, second, year]) for mark, year in product("/.-", ("%Y", "%y"))]
    dates += [_ISO, "%Y/%m/%d", "%d-%b-%Y", "%d-%b-%y", "%d %b %Y"]
    clocks = _CLOCKS + _HALF_DAYS
    return [*iso, *dates, *clocks, *(f"{date} {clock}" for date, clock in product(dates, clocks))]

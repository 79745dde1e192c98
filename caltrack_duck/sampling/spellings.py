"""Sees through the ways in which names, numbers, and yes and no are written."""

import math
import re
import unicodedata

from caltrack_duck.readers.cells.labels import MISSING
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import InputTable
from caltrack_duck.readers.options import ReadOptions

_FLAGS = dict.fromkeys(["true", "t", "yes", "y"], 1.0) | dict.fromkeys(["false", "f", "no", "n"], 0.0)
_AMOUNT = re.compile(r"-?(\d+|\d{1,3}([., ]\d{3})+)([.,]\d+)?")


class SampleContext(Context):
    """The sample commands take no reading options, so the remedy is always to save the file another way."""

    def __init__(self, label: str) -> None:
        super().__init__(InputTable("sample", {}, [], row_key=""), ReadOptions(), label)

    def remedy(self, option: str, value: str) -> str:
        if option == "decimal":
            return "Save it as xlsx, or drop the thousands separators and write a fourth digit after each decimal point"
        return "Save it as xlsx, or as CSV in UTF-8"


def key(name: str) -> str:
    """Return what two spellings of one heading or stratum have in common."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def plain_pattern(separator: str | None) -> str:
    """Where semicolons separate cells, a point may separate thousands."""
    return r"-?\d+" if separator == ";" else r"-?\d+(\.\d+)?([eE][+-]?\d+)?"


def plain(cells: list[str], separator: str | None) -> dict[str, str]:
    """Return the plain spelling of each cell that is a number. Among amounts, "no" is not a 0."""
    import pandas as pd

    from caltrack_duck.readers.cells.columns import numbers

    values = numbers(pd.Series(cells, dtype=object), SampleContext(""), separator).tolist()
    found = {cell: value for cell, value in zip(cells, values, strict=True) if not math.isnan(value)}
    if set(found.values()) <= {0, 1}:
        found |= {cell: _FLAGS[cell.lower()] for cell in cells if cell.lower() in _FLAGS}
    return {cell: repr(value).removesuffix(".0") for cell, value in found.items()}


def are_marked_numbers(cells: list[str]) -> bool:
    """Whether a column looks like amounts whose meaning depends on the decimal mark. Dates such as 1.2.2024 do not."""
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return any("," in cell or "." in cell for cell in given) and all(map(_AMOUNT.fullmatch, given))

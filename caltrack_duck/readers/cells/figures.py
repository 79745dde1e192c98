"""Reads one number with either decimal mark, thousands separators, and accountants' signs."""

import math
import re
import unicodedata

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.labels import unit_in
from caltrack_duck.readers.cells.patterns import pattern
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.history.macros import macros

_TO_PLAIN = {"point": str.maketrans("", "", ", '\u2019"), "comma": str.maketrans(",", ".", ". '\u2019")}


def tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("²", "?").replace("³", "?")).replace("−", "-")
    if cell.startswith("(") and cell.endswith(")"):
        return f"-{cell[1:-1]}"
    return f"-{cell[:-1]}" if cell.endswith("-") else cell


def parted(cell: str) -> tuple[str, str | None]:
    """Part "850 Wh" into its number and its unit."""
    match = None if cell[-1:].isdigit() and "m" not in cell else re.fullmatch(r"([^a-zA-Z]*[\d)])\s*(\D.*)", cell)
    return (match[1], unit) if match and (unit := unit_in(match[2])) else (cell, None)


def number(cell: str, mark: str) -> float:
    value = float(cell.translate(_TO_PLAIN[mark])) if pattern("number", mark).fullmatch(cell) else math.nan
    return value if math.isfinite(value) else math.nan


def decimal_mark(cells: list[str], context: Context, separator: str | None) -> str:
    """Return point or comma: the user's word, or else that of macros/text_numbers.sql on the whole column."""
    mark = context.options.decimal
    marked = [cell for cell in cells if ("," in cell or (separator == ";" and "." in cell)) and _is_number(cell)]
    if marked and not mark:
        verdict = macros().decimal_mark("cell", "(select unnest(string_split($1, chr(0))) as cell)", separator == ";")
        with duckdb.connect(config={"threads": 1}) as connection:
            [(mark,)] = connection.execute(f"select {verdict}", ["\0".join(cells)]).fetchall()
    if mark in ("mixed", "either"):
        problem = "mix decimal marks" if mark == "mixed" else "could be a decimal mark or separate thousands"
        what = "Numbers" if mark == "mixed" else "The mark in numbers"
        raise CaltrackError(f"{what} such as {min(marked)} {problem}. {context.remedy('decimal', 'point')}, or comma.")
    if marked:
        context.note(f"Numbers such as {min(marked)} have a decimal {mark}.")
    return mark or "point"


def _is_number(cell: str) -> bool:
    return any(pattern("number", mark).fullmatch(cell) for mark in _TO_PLAIN)

"""Reads a column of numbers, all with one decimal mark."""

import pandas as pd

from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.figures import decimal_mark, number, tidy
from caltrack_duck.readers.context import Context


def numbers(cells: pd.Series, context: Context, separator: str | None = None, *, is_small: bool = False) -> pd.Series:
    """Return NaN where there is no number. `is_small` says that none reaches a thousand, so any mark is decimal."""
    if is_small:
        return each(cells, lambda cell: number(tidy(cell).replace(",", "."), "point"), float)
    mark = decimal_mark([tidy(cell) for cell in cells.unique()], context, separator)
    return each(cells, lambda cell: number(tidy(cell), mark), float)

"""Reads a column of text one distinct cell at a time, since most columns repeat a few."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from caltrack_duck.readers.cells import patterns
from caltrack_duck.readers.cells.figures import decimal_mark, number, tidy
from caltrack_duck.readers.cells.labels import MISSING
from caltrack_duck.readers.context import Context


def each(cells: pd.Series, read: Callable[[Any], Any], dtype: Any = object) -> pd.Series:
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    values = np.fromiter(map(read, distinct.tolist()), dtype, len(distinct))
    return pd.Series(values[codes], cells.index, dtype)


def is_given(cells: pd.Series) -> pd.Series:
    return each(cells, lambda cell: cell.lower() not in MISSING, bool)


def texts(cells: pd.Series) -> pd.Series:
    return each(cells, lambda cell: cell or None)


def flags(cells: pd.Series) -> pd.Series:
    return each(cells, patterns.flag)


def numbers(cells: pd.Series, context: Context, separator: str | None = None, *, is_small: bool = False) -> pd.Series:
    """Return NaN where there is no number. `is_small` says that none reaches a thousand, so any mark is decimal."""
    if is_small:
        return each(cells, lambda cell: number(tidy(cell).replace(",", "."), "point"), float)
    mark = decimal_mark([tidy(cell) for cell in cells.unique()], context, separator)
    return each(cells, lambda cell: number(tidy(cell), mark), float)

"""Arrays as Arrow columns: with nulls for NaN, as lists, and as structs."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Ints


def nullable(values: NDArray[Any]) -> pa.Array:
    """Return the values with null for NaN."""
    return pa.array(values, from_pandas=True)


def lists(values: pa.Array, lengths: Ints) -> pa.Array:
    return pa.ListArray.from_arrays(np.concatenate([[0], lengths.cumsum()]).astype(np.int32), values)


def structs(axes: int, **fields: NDArray[Any]) -> pa.Array:
    """Return a struct per element of the leading axes. Further axes become lists."""
    arrays = []
    for values in fields.values():
        array = nullable(values.ravel())
        for length in reversed(values.shape[axes:]):
            array = lists(array, np.full(len(array) // length, length))
        arrays.append(array)
    return pa.StructArray.from_arrays(arrays, names=list(fields))

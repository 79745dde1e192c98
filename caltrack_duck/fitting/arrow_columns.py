"""Arrays as Arrow columns and back: with nulls for NaN, as lists, and as structs.

pyarrow's own conversions import pandas, which takes longer than one building's fit. These pass the buffers instead.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Bools, Ints

_DTYPES: dict[pa.DataType, type[np.generic]] = {
    pa.from_numpy_dtype(dtype): dtype for dtype in (np.bool_, np.int8, np.int16, np.int32, np.int64, np.float64)
}


def column(values: NDArray[Any]) -> pa.Array:
    """Return numbers or flags as they are."""
    return _with_validity(values, None)


def nullable(values: NDArray[Any]) -> pa.Array:
    """Return the values with null for NaN."""
    return _with_validity(values, ~np.isnan(values) if values.dtype == np.float64 else None)


def texts(values: Sequence[str]) -> pa.Array:
    encoded = [value.encode() for value in values]
    buffers = [pa.py_buffer(_offsets(np.array([len(each) for each in encoded]))), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.string(), len(encoded), [None, *buffers])


def lists(values: pa.Array, lengths: Ints) -> pa.Array:
    return pa.ListArray.from_arrays(column(_offsets(lengths)), values)


def structs(axes: int, **fields: NDArray[Any]) -> pa.Array:
    """Return a struct per element of the leading axes. Further axes become lists."""
    arrays = []
    for values in fields.values():
        array = nullable(values.ravel())
        for length in reversed(values.shape[axes:]):
            array = lists(array, np.full(len(array) // length, length))
        arrays.append(array)
    return pa.StructArray.from_arrays(arrays, names=list(fields))


def table(columns: Mapping[str, Any], schema: pa.Schema | None = None) -> pa.Table:
    """Return a table of Arrow's arrays and numpy's."""
    return pa.table(
        {name: column(each) if isinstance(each, np.ndarray) else each for name, each in columns.items()}, schema
    )


def table_of_rows(rows: Sequence[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    """What a row leaves out is null, which a text may not be. Dates are days since 1970."""

    def gathered(field: pa.Field) -> pa.Array:
        if pa.types.is_string(field.type):
            return texts([row[field.name] for row in rows])
        dtype = np.int32 if field.type == pa.date32() else _DTYPES[field.type]
        values = np.array([row.get(field.name, 0) for row in rows], dtype)
        return _with_validity(values, np.array([field.name in row for row in rows], bool)).view(field.type)

    return pa.Table.from_arrays([gathered(field) for field in schema], schema=schema)


def numbers(values: pa.Array | pa.ChunkedArray) -> NDArray[Any]:
    """Return a column as an array, with NaN for null. It may share the column's memory, and is not to be changed."""
    if isinstance(values, pa.ChunkedArray) and values.num_chunks:
        values = values.chunk(0) if values.num_chunks == 1 else pa.concat_arrays(values.chunks)
    dtype = _DTYPES.get(values.type)
    if dtype is None or not len(values) or (values.null_count and dtype != np.float64):
        return np.asarray(values)
    (validity, data), rows = values.buffers(), slice(values.offset, values.offset + len(values))
    array = _bits(data, rows) if dtype == np.bool_ else np.frombuffer(data, dtype, rows.stop)[rows]
    if values.null_count:
        array = array.copy()
        array[~_bits(validity, rows)] = np.nan
    return array


def _with_validity(values: NDArray[Any], is_valid: Bools | None) -> pa.Array:
    data = _packed(values) if values.dtype == np.bool_ else pa.py_buffer(np.ascontiguousarray(values))
    validity = None if is_valid is None else _packed(is_valid)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [validity, data])


def _offsets(lengths: Ints) -> NDArray[np.int32]:
    return np.concatenate([[0], lengths.cumsum()]).astype(np.int32)


def _packed(flags: Bools) -> pa.Buffer:
    return pa.py_buffer(np.packbits(flags, bitorder="little"))


def _bits(packed: pa.Buffer, rows: slice) -> Bools:
    whole_bytes = np.frombuffer(packed, np.uint8)[rows.start // 8 : -(-rows.stop // 8)]
    return np.unpackbits(whole_bytes, bitorder="little")[rows.start % 8 :][: rows.stop - rows.start].view(np.bool_)

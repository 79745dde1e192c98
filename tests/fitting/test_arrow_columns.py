"""Our conversions give what pyarrow's own do."""

import numpy as np
import pyarrow as pa
import pytest

from caltrack_duck.fitting import arrow_columns

DTYPES = [bool, np.int8, np.int32, np.int64, np.float64]


def random_values(dtype, length, seed):
    generator = np.random.default_rng(seed)
    values = generator.integers(0, 3, length).astype(dtype)
    if dtype is np.float64:
        values[generator.random(length) < 0.3] = np.nan
    return values


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("length", [0, 1, 8, 21])
def test_arrays_become_columns(dtype, length):
    every_other = random_values(dtype, 2 * length, seed=length)[::2]
    assert arrow_columns.nullable(every_other).equals(pa.array(every_other, from_pandas=True))
    assert arrow_columns.column(every_other).null_count == 0


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("has_nulls", [False, True])
def test_any_slice_of_a_column_becomes_an_array(dtype, has_nulls):
    whole = pa.array(random_values(dtype, 40, seed=1), mask=np.arange(40) % 7 == 3 if has_nulls else None)
    for start, stop in np.sort(np.random.default_rng(2).integers(0, 41, (50, 2))).tolist():
        for part in (whole[start:stop], pa.chunked_array([whole[start:stop], whole[:start]])):
            np.testing.assert_array_equal(arrow_columns.numbers(part), part.to_numpy(zero_copy_only=False), strict=True)


@pytest.mark.parametrize("count", [0, 1, 3])
def test_rows_become_a_table(count):
    schema = pa.schema({"code": pa.string(), "day": pa.date32(), "rate": pa.float64(), "is_lasting": pa.bool_()})
    rows = [
        {"code": "é", "day": 19_000, "rate": -1.5},
        {"code": "", "is_lasting": False},
        {"code": "shift", "day": 0, "rate": 0.0, "is_lasting": True},
    ][:count]
    assert arrow_columns.table_of_rows(rows, schema).equals(pa.Table.from_pylist(rows, schema))

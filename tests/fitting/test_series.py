"""Hours that arrive in any order are found at their places."""

import tempfile

import duckdb
import numpy as np
import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from caltrack_duck.fitting.hours import series

# Series 2 is not wanted, 3 is wanted for no hours, and 4 has no rows. Series 1 has two windows.
KEYS, SPANS = np.array([1, 1, 3, 4, 5]), np.array([[10, 20], [25, 40], [7, 7], [0, 5], [-5, 60]])
WANTED = {1: range(10, 40), 2: range(0), 3: range(0), 4: range(5), 5: range(-5, 60), 9: range(0)}


def shuffled_hours(seed):
    generator = np.random.default_rng(seed)
    hours = pd.MultiIndex.from_product([[1, 2, 3, 5, 9], range(50)], names=["series_key", "hour_number"])
    rows = hours.to_frame(index=False).sample(frac=0.8, random_state=seed)
    values = np.where(generator.random(len(rows)) < 0.1, np.nan, generator.random(len(rows)))
    return rows.assign(value=values, is_filled=generator.random(len(rows)) < 0.2)


@pytest.mark.parametrize("seed", range(3))
def test_each_series_has_its_wanted_hours_and_no_others(seed, monkeypatch):
    monkeypatch.setattr(series, "_ROWS_AT_ONCE", 16)
    monkeypatch.setattr(series, "_ROWS_PER_MAPPING", 48)
    rows = shuffled_hours(seed)
    with duckdb.connect() as connection:
        store = series.Store(connection.from_df(rows), KEYS, SPANS)
    for key, hours in WANTED.items():
        expected = rows[rows.series_key == key].set_index("hour_number").reindex(hours)
        np.testing.assert_array_equal(store[key].values, expected.value)
        assert store[key].is_filled.tolist() == expected.is_filled.eq(True).tolist()
        assert store[key].first_hour == hours.start


def test_a_temporary_folder_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with duckdb.connect() as connection, pytest.raises(CaltrackError, match=r"gone.*set TMPDIR"):
        series.Store(connection.from_df(shuffled_hours(0)), KEYS, SPANS)

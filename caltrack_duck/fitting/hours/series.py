"""Holds series of hourly values in a temporary file, where each hour has its place. So the rows need no sort."""

import weakref
from collections.abc import Iterable
from dataclasses import dataclass
from typing import BinaryIO

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.spooling import writing_scratch

_ROWS_AT_ONCE = 250_000
# Pages of a mapped file count as memory in use until it is unmapped.
_ROWS_PER_MAPPING = 16_000_000


@dataclass(frozen=True)
class Series:
    """A value for each hour from `first_hour` on; NaN where there is none."""

    first_hour: int
    values: Floats
    is_filled: Bools

    def between(self, first_hour: int, end_hour: int) -> Floats:
        """Return the values of these hours, which may reach beyond the series."""
        places = np.arange(first_hour, end_hour) - self.first_hour
        return np.append(self.values, np.nan)[np.where((places >= 0) & (places < len(self.values)), places, -1)]


NO_HOURS = Series(0, np.empty(0), np.empty(0, dtype=bool))


class Store:
    """Series by their `series_key`, each from the first hour that is wanted of it to the last."""

    def __init__(self, rows: duckdb.DuckDBPyRelation, keys: Ints, spans: Ints) -> None:
        """`spans` has a first hour and an end for each of the `keys`, which may repeat. Other rows are passed over."""
        # The last entry stands for every key beyond it, and has no hours.
        count, limits = keys.max(initial=0) + 2, np.iinfo(np.int32)
        self._first_hours, end_hours = np.full(count, limits.max), np.full(count, limits.min)
        is_wanted = spans[:, 1] > spans[:, 0]
        np.minimum.at(self._first_hours, keys[is_wanted], spans[is_wanted, 0])
        np.maximum.at(end_hours, keys[is_wanted], spans[is_wanted, 1])
        self._lengths = np.maximum(end_hours - self._first_hours, 0)
        self._starts, self._size = self._lengths.cumsum() - self._lengths, int(self._lengths.sum())
        with writing_scratch() as file:
            _write_blank(file, self._size)
        self._file = file
        weakref.finalize(self, file.close)
        if self._size:
            self._fill(rows.to_arrow_reader(_ROWS_AT_ONCE))

    def __getitem__(self, key: int) -> Series:
        if not (length := self._lengths.take(key, mode="clip")):
            return NO_HOURS
        start = self._starts[key]
        values, is_filled = np.empty(length), np.empty(length, dtype=bool)
        for array, place in ((values, values.itemsize * start), (is_filled, values.itemsize * self._size + start)):
            self._file.seek(place)
            self._file.readinto(array.data)
        return Series(int(self._first_hours[key]), values, is_filled)

    def _fill(self, chunks: Iterable[pa.RecordBatch]) -> None:
        for number, chunk in enumerate(chunks):
            if number % (_ROWS_PER_MAPPING // _ROWS_AT_ONCE) == 0:
                values = np.memmap(self._file, np.float64, "r+", shape=self._size)
                is_filled = np.memmap(self._file, bool, "r+", values.nbytes, self._size)
            keys = np.asarray(chunk["series_key"]).astype(np.intp)
            places = np.asarray(chunk["hour_number"]) - self._first_hours.take(keys, mode="clip")
            is_wanted = (places >= 0) & (places < self._lengths.take(keys, mode="clip"))
            places += self._starts.take(keys, mode="clip")
            chosen = slice(None) if is_wanted.all() else is_wanted
            values[places[chosen]] = np.asarray(chunk["value"])[chosen]
            if chunk["is_filled"].true_count:
                is_filled[places[is_wanted & np.asarray(chunk["is_filled"])]] = True


def _write_blank(file: BinaryIO, size: int) -> None:
    """Written out, a full disk is an error. Met through a mapping, it would end the process."""
    for blank in (np.full(_ROWS_AT_ONCE, np.nan), np.zeros(_ROWS_AT_ONCE, dtype=bool)):
        for start in range(0, size, _ROWS_AT_ONCE):
            file.write(blank[: size - start].data)

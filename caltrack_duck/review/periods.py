"""The used days or bills of a batch of analyses, as rates of use per day."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints

YEAR = 365


@dataclass(frozen=True)
class Periods:
    """The last axis is time. With two axes, each row is an analysis or a window, padded with periods of no length."""

    first_day: Ints  # since 1970
    days: Ints  # on the calendar
    length: Floats  # days that were measured: less than `days` where some hours are masked
    is_baseline: Bools
    temperature_f: Floats
    use: Floats
    predicted: Floats

    @cached_property
    def end_day(self) -> Ints:
        return self.first_day + self.days

    @cached_property
    def is_reporting(self) -> Bools:
        return ~self.is_baseline & (self.length > 0)

    @cached_property
    def is_billed(self) -> Bools:
        return np.asarray(self.days.max(axis=-1) > 1)

    @cached_property
    def repeats(self) -> Bools:
        """Whether each reads what the one before did, in all or by the day, and that is not zero."""
        same = np.zeros(self.use.shape, dtype=bool)
        rates = np.abs(np.diff(self.use)) <= 1e-9 * np.abs(self.use[..., 1:])
        same[..., 1:] = rates | (np.abs(np.diff(self.use * self.length)) <= 1e-9 * np.abs(self.use[..., 1:]))
        return same & (self.use != 0)

    def __getitem__(self, index: int | Ints | Bools | tuple[int, slice]) -> Self:
        return type(self)(*[getattr(self, name)[index] for name in _FIELDS])

    def row(self, index: int) -> Self:
        """Return one row, without its padding."""
        return self[index, slice(np.count_nonzero(self.days[index]))]

    def packed(self, keep: Bools) -> Self:
        """Return the kept periods of each row, moved to its left."""
        counts = keep.sum(axis=1)
        filled = np.arange(max(counts.max(initial=0), 1)) < counts[:, None]

        def moved(values: np.ndarray) -> np.ndarray:
            out = np.zeros(filled.shape, values.dtype)
            out[filled] = values[keep]
            return out

        return type(self)(*[moved(getattr(self, name)) for name in _FIELDS])

    def total(self, rates: Floats, where: Bools | Ints | slice) -> float:
        """Return the energy of some periods of one analysis."""
        return float(rates[where] @ self.length[where])

    def mean(self, rates: Floats, where: Bools | Ints | slice) -> float:
        return self.total(rates, where) / max(float(self.length[where].sum()), 1e-9)


_FIELDS = [field.name for field in fields(Periods)]

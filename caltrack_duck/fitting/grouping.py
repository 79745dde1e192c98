"""Reads an ordered stream of rows, one key's rows at a time."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]


def groups(ordered: Iterable[pa.RecordBatch], key: str) -> Iterator[tuple[int, Columns]]:
    """Yield the rows of each key in turn, from rows that are ordered by it."""
    pieces = (piece for chunk in ordered for piece in _split(chunk, key))
    for value, group in groupby(pieces, itemgetter(0)):
        parts = [columns for _, columns in group]
        yield value, {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _split(chunk: pa.RecordBatch, key: str) -> Iterator[tuple[int, Columns]]:
    columns = {name: np.asarray(chunk[name]) for name in chunk.schema.names}
    keys = columns.pop(key)
    edges = [0, *np.flatnonzero(keys[1:] != keys[:-1]) + 1, len(keys)] if len(keys) else []
    for start, stop in pairwise(edges):
        yield int(keys[start]), {name: values[start:stop] for name, values in columns.items()}

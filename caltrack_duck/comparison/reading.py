"""Turns one cohort's rows into arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from caltrack_duck.comparison.cohort import Pool, Sites
from caltrack_duck.fitting.arrays import Floats, Ints, ratio

# The order of a sum changes its last digits, which must not change a rank or a match.
_DECIMALS = 9


@dataclass(frozen=True)
class Layout:
    """A portfolio's parts in order, and each one's cell. Cells are counted from 0, and none is skipped."""

    parts: Ints
    cells: Ints

    @classmethod
    def of(cls, rows: DuckDBPyRelation) -> "Layout":
        parts, cells = np.array(rows.aggregate("part, any_value(cell)").order("part").fetchall()).T
        return cls(parts, cells - cells.min())


@dataclass(frozen=True)
class Cohort:
    pool: Pool
    pool_keys: Ints
    participants: Sites
    keys: Ints
    shares: Floats  # each participant's share of a cell that lies in each part
    savings: Floats  # its savings in each part, which only the interval may see
    members: sparse.csr_array  # group by participant


def cohort(sites: pa.Table, rows: pa.Table, layout: Layout, groups: int) -> Cohort:
    """`sites` has rows of ct_comparison_sites, and `rows` has their use in each part."""
    keys, is_pool = _column(sites, "analysis_key"), _column(sites, "is_pool")
    order = np.argsort(keys)
    site = order[np.searchsorted(keys, _column(rows, "analysis_key"), sorter=order)]
    part = np.searchsorted(layout.parts, _column(rows, "part"))

    def by_cell(name: str) -> Floats:
        width = layout.cells.max() + 1
        sums = np.bincount(site * width + layout.cells[part], _column(rows, name), len(keys) * width)
        return np.asarray(sums, np.float64).reshape(-1, width)

    single = ("usage_per_day", "cvrmse", "winter_lean", "recent_use", "recent_miss")
    traits: dict[str, Any] = {name: _column(sites, name).round(_DECIMALS) for name in single}
    traits["usage_per_day"] = traits["usage_per_day"].clip(10.0**-_DECIMALS)
    traits |= {name: _filled(_lists(sites, name), is_pool).round(_DECIMALS) for name in ("shares", "misses", "numbers")}
    traits |= {"labels": _lists(sites, "labels").astype(np.int64), "days": by_cell("days")}
    expected = by_cell("expected")
    pool = Pool(**traits, expected=expected, errors=by_cell("savings"), site_numbers=_column(sites, "site_number"))

    own, place = ~is_pool[site], np.cumsum(~is_pool) - 1
    shares, savings = np.zeros((2, place[-1] + 1, len(layout.parts)))
    savings[place[site[own]], part[own]] = _column(rows, "savings")[own]
    in_cell = expected[site[own], layout.cells[part[own]]]
    shares[place[site[own]], part[own]] = ratio(_column(rows, "expected")[own], in_cell)
    in_groups = sites.filter(pa.array(~is_pool))["group_numbers"].combine_chunks()
    places = (in_groups.flatten().to_numpy(), np.repeat(np.arange(len(shares)), in_groups.value_lengths()))
    return Cohort(
        pool=pool.take(is_pool),
        pool_keys=keys[is_pool],
        participants=Sites(**traits, expected=expected).take(~is_pool),
        keys=keys[~is_pool],
        shares=shares,
        savings=savings,
        members=sparse.csr_array((np.ones(len(places[0])), places), shape=(groups, len(shares))),
    )


def _column(table: pa.Table, name: str) -> NDArray[Any]:
    return np.asarray(table[name].to_numpy())


def _lists(table: pa.Table, name: str) -> NDArray[Any]:
    return np.asarray(table[name].combine_chunks().flatten().to_numpy(zero_copy_only=False)).reshape(len(table), -1)


def _filled(values: Floats, is_pool: NDArray[np.bool_]) -> Floats:
    """What is not known of a site is taken to be the pool's mean."""
    is_known = ~np.isnan(values)
    means = ratio(np.where(is_known, values, 0)[is_pool].sum(axis=0), is_known[is_pool].sum(axis=0))
    return np.where(is_known, values, means)

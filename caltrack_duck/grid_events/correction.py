"""What a baseline's errors outside the program say of its error inside, on each occasion."""

from collections.abc import Iterable, Iterator

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.fitting.arrow_columns import nullable
from caltrack_duck.fitting.grouping import Columns, groups
from caltrack_duck.fitting.spooling import spooled
from caltrack_duck.fitting.weighted_ridge import Ridge

SCHEMA = pa.schema(
    {"occasion": pa.uint64(), "place": pa.int64(), "pool_sites": pa.int64()}
    | dict.fromkeys(["fraction", "variance"], pa.float64())
)
# A site counts by one over its variance from day to day, to which this is added so that no site counts without limit.
_LEAST_VARIANCE = 0.03
# A site's error counts for at most this many of its own standard deviations from the fit.
_MOST_DEVIATIONS = 2.5
# Small occasions are corrected together, until they hold this many sites.
_SITES_AT_ONCE = 2_000

Occasions = dict[int, Columns]


def correct_all(
    fits: duckdb.DuckDBPyRelation, baselines: int, uses_traits: bool, min_pool_sites: int, thread_count: int
) -> pa.RecordBatchReader:
    """Return a row per occasion and baseline, from rows of ct_event_fits."""
    errors = ", ".join(f"(observed - counterfactuals[{place + 1}]) / size as e{place}" for place in range(baselines))
    rows = fits.project(f"occasion, is_participant, size, spread, response, {errors}").order("occasion")
    batches = _batches(groups(rows.to_arrow_reader(100_000), "occasion"))
    return spooled(threads.each(lambda batch: _rows(batch, uses_traits, min_pool_sites), batches, thread_count), SCHEMA)


def _batches(occasions: Iterable[tuple[int, Columns]]) -> Iterator[Occasions]:
    batch: Occasions = {}
    for occasion, sites in occasions:
        batch[occasion] = sites
        if len(batch) * len(sites["size"]) >= _SITES_AT_ONCE:
            yield batch
            batch = {}
    if batch:
        yield batch


def _side(batch: Occasions, is_participant: bool) -> tuple[Floats, Floats]:
    """Return size, spread and response, and each baseline's error, by occasion, column and site. NaN is no result."""
    sides = [np.array([*sites.values()][1:])[:, sites["is_participant"] == is_participant] for sites in batch.values()]
    padded = np.full((len(sides), len(sides[0]), max(side.shape[1] for side in sides)), np.nan)
    for row, side in zip(padded, sides, strict=True):
        row[:, : side.shape[1]] = side
    return np.where(np.isnan(padded[:, :3]), 1, padded[:, :3]), padded[:, 3:]


def _rows(batch: Occasions, uses_traits: bool, min_pool_sites: int) -> pa.Table:
    (pool, errors), (own, own_errors) = _side(batch, False), _side(batch, True)
    in_pool, has_result = ~np.isnan(errors), ~np.isnan(own_errors)
    pool_sites = in_pool.sum(axis=2)
    fraction, variance = np.full((2, *pool_sites.shape), np.nan)
    # From here on, the first axis is the fit: one baseline on one occasion.
    fits = np.nonzero((pool_sites >= min_pool_sites) & has_result.any(axis=2))
    pool, own, in_pool, errors = pool[fits[0]], own[fits[0]], in_pool[fits], np.where(in_pool, errors, 0)[fits]
    if not uses_traits:
        sizes = in_pool * pool[:, 0]
        fraction[fits], variance[fits] = (errors * sizes).sum(axis=1) / sizes.sum(axis=1), 0.0
    elif len(errors):
        own_sizes = np.where(has_result[fits], own[:, 0], 0)
        pool[:, 0], own[:, 0] = np.log(pool[:, 0]), np.log(own[:, 0])
        # No trait is followed beyond the pool's range.
        known = np.where(in_pool[:, None], pool, np.nan)
        within = own.clip(np.fmin.reduce(known, axis=2)[..., None], np.fmax.reduce(known, axis=2)[..., None])
        usual = (within @ own_sizes[..., None])[..., 0] / own_sizes.sum(axis=1, keepdims=True)
        fraction[fits], variance[fits] = _adjusted(errors, in_pool, pool[:, 1], pool.swapaxes(1, 2), usual)
    occasions, places = np.meshgrid(np.array([*batch], np.uint64), np.arange(pool_sites.shape[1]) + 1, indexing="ij")
    return pa.table(
        [nullable(each.ravel()) for each in (occasions, places, pool_sites, fraction, variance)], SCHEMA.names
    )


def _adjusted(errors: Floats, in_pool: Bools, spreads: Floats, traits: Floats, own: Floats) -> tuple[Floats, Floats]:
    """Return the error, over size, that the pool predicts for a site with the traits `own`, and its variance."""
    ridge = Ridge.of(traits, in_pool / (spreads**2 + _LEAST_VARIANCE))
    first = ridge.predict(traits, errors[..., None], ridge.best_penalty(errors))[..., 0]
    limits = _MOST_DEVIATIONS * spreads
    trimmed = first + np.clip(errors - first, -limits, limits)
    penalties = ridge.best_penalty(trimmed)
    weights = (ridge.terms(own[:, None]) @ ridge.solver(penalties))[:, 0]
    [left_out] = ridge.left_out(trimmed, penalties[None])
    return (weights * trimmed).sum(axis=1), ((weights * left_out) ** 2).sum(axis=1)

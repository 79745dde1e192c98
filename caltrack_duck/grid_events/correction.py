"""What a baseline's errors outside the program say of its error inside, on one occasion."""

from collections.abc import Iterator

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.fitting.grouping import Columns, groups
from caltrack_duck.fitting.spooling import spooled
from caltrack_duck.fitting.weighted_ridge import Ridge
from caltrack_duck.grid_events.inputs import Row

SCHEMA = pa.schema(
    {"occasion": pa.uint64(), "place": pa.int64(), "pool_sites": pa.int64()}
    | dict.fromkeys(["fraction", "variance"], pa.float64())
)
# A site counts by one over its variance from day to day, to which this is added so that no site counts without limit.
_LEAST_VARIANCE = 0.03
# A site's error counts for at most this many of its own standard deviations from the fit.
_MOST_DEVIATIONS = 2.5


def correct_all(fits: duckdb.DuckDBPyRelation, uses_traits: bool, min_pool_sites: int) -> pa.RecordBatchReader:
    """Return a row per occasion and baseline, from rows of ct_event_pool_fits."""
    stream = groups(fits.order("occasion").to_arrow_reader(100_000), "occasion")
    parts = (list(_rows(occasion, sites, uses_traits, min_pool_sites)) for occasion, sites in stream)
    return spooled((pa.Table.from_pylist(rows, SCHEMA) for rows in parts), SCHEMA)


def _rows(occasion: int, sites: Columns, uses_traits: bool, min_pool_sites: int) -> Iterator[Row]:
    is_participant, observed, size, spread = (sites[name] for name in ("is_participant", "observed", "size", "spread"))
    traits = np.column_stack([np.log(size), spread, sites["response"]])
    for place, counterfactual in enumerate(np.stack(list(sites["counterfactuals"]), axis=1), start=1):
        has_result = ~np.isnan(counterfactual)
        pool, own = has_result & ~is_participant, has_result & is_participant
        row: Row = {"occasion": occasion, "place": place, "pool_sites": int(pool.sum())}
        if pool.sum() >= min_pool_sites and own.any():
            errors = (observed - counterfactual)[pool] / size[pool]
            if uses_traits:
                # No trait is followed beyond the pool's range.
                within = traits[own].clip(traits[pool].min(axis=0), traits[pool].max(axis=0))
                usual = np.average(within, axis=0, weights=size[own])
                row["fraction"], row["variance"] = adjusted(errors, spread[pool], traits[pool], usual)
            else:
                row["fraction"], row["variance"] = np.average(errors, weights=size[pool]), 0.0
        yield row


def adjusted(errors: Floats, spreads: Floats, traits: Floats, own_traits: Floats) -> tuple[float, float]:
    """Return the error, over size, that the pool predicts for a site with `own_traits`, and its variance."""
    ridge = Ridge.of(traits, 1 / (spreads**2 + _LEAST_VARIANCE))
    first = ridge.predict(traits, errors, ridge.best_penalty(errors))
    limits = _MOST_DEVIATIONS * spreads
    trimmed = first + np.clip(errors - first, -limits, limits)
    penalty = ridge.best_penalty(trimmed)
    [weights] = ridge.terms(own_traits[None]) @ ridge.solver(penalty)
    [left_out] = ridge.left_out(trimmed, np.array([penalty]))
    return float(weights @ trimmed), float(weights**2 @ left_out**2)

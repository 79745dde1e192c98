"""Carries the grid search's settings in from a table, and its fits out to one."""

from collections.abc import Sequence
from dataclasses import asdict, fields

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrow_columns import lists, nullable, structs
from caltrack_duck.methods.degree_day.degree_day_fit import Covariance, Fit
from caltrack_duck.methods.degree_day.grid_search import MODELS, VERDICTS, Search

_CANDIDATE = pa.struct(
    [
        ("model", pa.string()),
        ("verdict", pa.string()),
        ("heating_balance_f", pa.float64()),
        ("cooling_balance_f", pa.float64()),
        ("adj_r2", pa.float64()),
    ]
)
_FIGURES = [
    *("heating_balance_f", "cooling_balance_f", "intercept", "beta_heating", "beta_cooling"),
    *("adj_r2", "cvrmse", "autocorrelation", "t_critical"),
]
SCHEMA = pa.schema(
    [
        ("analysis_key", pa.int64()),
        ("model", pa.string()),
        *((name, pa.float64()) for name in _FIGURES),
        ("baseline_periods", pa.int64()),
        ("terms", pa.int64()),
        ("covariance", pa.struct([(field.name, pa.float64()) for field in fields(Covariance)])),
        ("candidates", pa.list_(_CANDIDATE)),
    ]
)


def read_search(settings: duckdb.DuckDBPyRelation) -> Search:
    row = settings.to_arrow_table().to_pylist()[0]
    return Search(**row | {"balance_points_f": np.array(row["balance_points_f"])})


def to_table(keys: NDArray[np.int64], fit: Fit) -> pa.Table:
    """Return a row per analysis. The kernels' NaN for an absent term becomes null."""
    best = fit.candidates
    candidates = pa.StructArray.from_arrays(
        [
            pa.array(MODELS * len(keys)),
            pa.array([VERDICTS[verdict] for verdict in best.verdict.ravel()]),
            *(nullable(values.ravel()) for values in (best.heating_balance_f, best.cooling_balance_f, best.adj_r2)),
        ],
        fields=list(_CANDIDATE),
    )
    columns = {name: nullable(values) for name, values in asdict(fit).items() if name in SCHEMA.names[2:-2]}
    columns["covariance"] = structs(1, **asdict(fit.covariance))
    columns["model"] = pa.array([MODELS[model] for model in fit.model])
    columns["candidates"] = lists(candidates, np.full(len(keys), len(MODELS)))
    return pa.table(columns | {"analysis_key": keys}, SCHEMA)


def combine(tables: Sequence[pa.Table]) -> pa.Table:
    return pa.concat_tables([SCHEMA.empty_table(), *tables]).combine_chunks()

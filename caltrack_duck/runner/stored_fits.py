"""Keeps a fit from one run to the next, for as long as nothing that went into it changes.

A fit is filed under a fingerprint of the rows that its Python model reads for the analysis, the settings
that it reads, and the code. Keys are numbered anew in each run, so they are not part of it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import duckdb

from caltrack_duck.dbt_package.templates import Relation
from caltrack_duck.fitting import KEY
from caltrack_duck.quoting import identifier, literal
from caltrack_duck.runner import python_models
from caltrack_duck.runner.code_digest import code_digest
from caltrack_duck.runner.graph import Model
from caltrack_duck.storage import catalog, metadata

_FINGERPRINTS = "temp.main.caltrack_fingerprints"

Columns = dict[str, str]


@dataclass
class FitCounts:
    new: int = 0
    reused: int = 0


def build(
    connection: duckdb.DuckDBPyConnection, model: Model, relations: Mapping[str, Relation], counts: FitCounts
) -> None:
    """Build a model from stored fits and new ones."""
    inputs = {
        name: catalog.columns(connection, relations[name].identifier, relations[name].schema)
        for name in sorted(model.refs)
    }
    fingerprints = _fingerprints(model, {relations[name]: columns for name, columns in inputs.items()})
    store = identifier(metadata.SCHEMA, model.name)
    has_store = catalog.find(connection, model.name, metadata.SCHEMA) is not None
    is_stored = f"fingerprint in (select fingerprint from {store})" if has_store else "false"
    connection.execute(f"create temp table {_FINGERPRINTS} as select *, {is_stored} as is_stored from ({fingerprints})")
    [(total, reused)] = connection.sql(f"select count(*), count(*) filter (is_stored) from {_FINGERPRINTS}").fetchall()

    changed = f" where {KEY} in (select {KEY} from {_FINGERPRINTS} where not is_stored)" if reused else ""
    refs = {name: f"from {relations[name]}{changed if KEY in columns else ''}" for name, columns in inputs.items()}
    python_models.build(connection, model, refs)
    if reused:
        connection.execute(f"""
            insert into {model.relation} by name
            select {KEY}, stored.* exclude (fingerprint) from {store} as stored
            join {_FINGERPRINTS} using (fingerprint)""")
    # Analyses with the same inputs have the same fit, so one of them is kept.
    connection.execute(f"""
        create or replace table {store} as
        select fingerprint, fits.* exclude ({KEY}) from {model.relation} as fits
        join (select fingerprint, min({KEY}) as {KEY} from {_FINGERPRINTS} group by fingerprint) using ({KEY});
        drop table {_FINGERPRINTS}""")
    counts.new += total - reused
    counts.reused += reused


def forget(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    if model.stores_fits:
        connection.execute(f"drop table if exists {identifier(metadata.SCHEMA, model.name)}")


def _fingerprints(model: Model, inputs: Mapping[Relation, Columns]) -> str:
    """Return a query of each analysis's key and fingerprint."""
    by_analysis = {relation: columns for relation, columns in inputs.items() if KEY in columns}
    pointers = {name for columns in by_analysis.values() for name in columns if name.endswith("_key")} - {KEY}
    # A table that analyses point into, such as the temperatures of a bill's span, counts by the rows pointed at.
    lookups = {key: relation for relation in inputs.keys() - by_analysis for key in pointers & inputs[relation].keys()}
    shared = [
        f"(select sum({_row_hash(columns)}) from {relation})"
        for relation, columns in inputs.items()
        if relation not in by_analysis and relation not in lookups.values()
    ]
    rows = []
    for number, (relation, columns) in enumerate(by_analysis.items()):
        keys = sorted(lookups.keys() & columns.keys())
        joins = [
            f"left join (select {key}, sum({_row_hash(inputs[lookups[key]])}) as {key}_hash "
            f"from {lookups[key]} group by {key}) using ({key})"
            for key in keys
        ]
        row_hash = _row_hash(columns | {f"{key}_hash": "HUGEINT" for key in keys})
        rows.append(f"select {KEY}, hash({row_hash} // 2 + {number}) as row_hash from {relation} {' '.join(joins)}")
    common = ", ".join([literal(code_digest() + model.name), "version()", *shared])
    return f"""
        select {KEY}, sum(row_hash) + (select cast(hash({common}) as hugeint)) as fingerprint
        from ({" union all ".join(rows)}) group by {KEY}"""


def _row_hash(columns: Columns) -> str:
    values = [_rounded(identifier(name), kind) for name, kind in columns.items() if not name.endswith("_key")]
    return f"hash(hash({', '.join(['0', *values])}))"


def _rounded(value: str, kind: str) -> str:
    """Veltkamp's split keeps 12 digits, so that the order in which a day's readings were summed does not count."""
    if kind == "DOUBLE[]":
        return f"list_transform({value}, lambda item: {_rounded('item', 'DOUBLE')})"
    return f"{value} * 8193 - ({value} * 8193 - {value})" if kind == "DOUBLE" else value

"""Runs on an executor: builds one shard's models, and writes them as Parquet."""

import tempfile
from collections.abc import Iterable
from dataclasses import dataclass

import duckdb
import pyarrow as pa

from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.quoting import identifier
from caltrack_duck.runner import build
from caltrack_duck.runner.graph import Graph, Model, ordered_models
from caltrack_duck.runner.stored_fits import FitCounts
from caltrack_duck.shards import plan
from caltrack_duck.shards.job import COHORT_STARTS, Job, write_parquet
from caltrack_duck.storage import catalog
from caltrack_duck.storage.connection import open_database, transaction

# Each model's columns and their types, some of which Parquet lacks.
Columns = dict[str, dict[str, str]]


@dataclass(frozen=True)
class Outcome:
    fits: int
    columns: Columns


def run(job: Job, shard: int, usage: Iterable[bytes]) -> Outcome:
    """`usage` is the shard's readings as Arrow streams, in their files' order. Running it twice is harmless."""
    graph, fits = Graph(job.settings, ordered_models(job.settings, job.exported)), FitCounts()
    with (
        tempfile.TemporaryDirectory() as scratch,
        open_database(f"{scratch}/shard.duckdb", threads=job.threads, memory_limit=job.memory_limit) as connection,
        transaction(connection, commit=False),
    ):
        _store_inputs(connection, job, shard, usage)
        build.clear(connection, graph.ours)
        models = plan.in_shard(graph, job.exported)
        build.build_models(connection, models, graph.relations, job.settings, lambda *_: None, fits)
        columns = {name: _export(connection, graph.find(name), job, shard) for name in job.exported}
    return Outcome(fits.new, columns)


def _store_inputs(connection: duckdb.DuckDBPyConnection, job: Job, shard: int, usage: Iterable[bytes]) -> None:
    batches = (batch for stream in usage for batch in pa.ipc.open_stream(stream))
    readings = pa.RecordBatchReader.from_batches(pa.ipc.open_stream(job.usage_schema).schema, batches)
    connection.from_arrow(readings).create("usage")
    macros = package_macros(job.settings)
    for name in ["matches", *job.site_tables]:
        connection.execute(f"create table {name} as {macros.of_shard(job.read(name), shard)}")
    stations = [row[0] for row in connection.sql("select distinct station_id from matches").fetchall()]
    for name in job.station_tables:
        connection.execute(f"create table {name} as {macros.of_stations(job.read(name), shard)}", [stations])
    has_cohorts = job.input_path(COHORT_STARTS).exists()
    for name in [*job.whole_tables, *([COHORT_STARTS] if has_cohorts else [])]:
        connection.execute(f"create table {name} as from {job.read(name)}")


def _export(connection: duckdb.DuckDBPyConnection, model: Model, job: Job, shard: int) -> dict[str, str]:
    columns = catalog.columns(connection, model.relation.identifier, model.relation.schema)
    # Every shard counts its keys from 1.
    values = [
        f"{identifier(name)} + {shard << 32}::bigint as {identifier(name)}"
        if name.endswith("_key") and not model.is_public
        else identifier(name)
        for name in columns
    ]
    rows = connection.sql(f"select {', '.join(values)} from {model.relation}")
    write_parquet(rows, job.part_path(model.relation, shard))
    return dict(zip(rows.columns, map(str, rows.types), strict=True))

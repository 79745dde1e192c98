"""Splits the inputs among the shards: the driver does the small tables, and executors the usage."""

from collections.abc import Iterator
from itertools import pairwise

import duckdb
import numpy as np
import pyarrow as pa

from caltrack_duck.dbt_package.templates import Relation, package_macros
from caltrack_duck.quoting import identifier
from caltrack_duck.shards.job import Job, write_parquet
from caltrack_duck.storage.connection import IN_MEMORY, open_database


def write_small_inputs(connection: duckdb.DuckDBPyConnection, job: Job, matches: Relation) -> None:
    """Each file is sorted, so that a task reads only the part that it needs."""
    macros = package_macros(job.settings)
    queries = {"matches": macros.assigned_to_shards(matches, job.shards)}
    for name in job.site_tables:
        queries[name] = macros.with_shards(identifier("main", name), job.read("matches"), job.shards)
    for name in job.station_tables:
        queries[name] = macros.with_stations(identifier("main", name))
    for name in job.whole_tables:
        queries[name] = f"from {identifier('main', name)}"
    for name, query in queries.items():
        write_parquet(connection.sql(query), job.input_path(name))


def deal(job: Job, piece: str) -> Iterator[tuple[int, bytes]]:
    """Yield each shard's share of the readings that the query `piece` gives, as an Arrow stream."""
    query = package_macros(job.settings).with_shards(f"({piece})", job.read("matches"), job.shards)
    with open_database(IN_MEMORY, threads=job.threads, memory_limit=job.memory_limit) as connection:
        readings = connection.sql(query).to_arrow_table()
    shards = readings["caltrack_shard"].to_numpy()
    readings = readings.drop_columns("caltrack_shard")
    for start, stop in pairwise([*np.flatnonzero(np.diff(shards, prepend=-1)), len(shards)]):
        yield int(shards[start]), to_stream(readings.slice(start, stop - start))


def to_stream(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())

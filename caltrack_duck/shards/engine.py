"""The Spark engine, as the driver sees it: match stations, run the shards, and pool their results."""

import math
import os
import shutil
import time
import uuid
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import parquet_source
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.runner import build
from caltrack_duck.runner.graph import Graph
from caltrack_duck.runner.stored_fits import FitCounts
from caltrack_duck.storage import catalog, metadata

_READINGS_PER_SHARD = 50_000_000
_SITES_PER_SHARD = 100_000
_TASK_MEMORY = "2GB"


@dataclass(frozen=True)
class Spark:
    """Pass it to `Database.run` as `engine`, to share the sites out over Spark's executors.

    `session` is a SparkSession, or the master URL on which to start one; by default, the active session.
    Each run writes Parquet to a new folder inside `results`, which the driver and every executor must see at the
    same path; by default it lies beside the database. `memory_limit` is for each task's DuckDB: 2GB by default.
    """

    session: Any = None
    results: str | os.PathLike[str] | None = None
    shards: int | None = None
    memory_limit: str | None = None

    def __post_init__(self) -> None:
        if self.shards is not None and (not isinstance(self.shards, int) or self.shards < 1):
            raise CaltrackError(f"The number of shards must be a whole number of 1 or more, not {self.shards!r}.")


def chosen(engine: "str | Spark") -> Spark | None:
    """Return how to run on Spark, or None for this process's DuckDB."""
    if isinstance(engine, Spark):
        return engine
    if engine not in ("duckdb", "spark"):
        raise CaltrackError(f"The engine must be duckdb, spark, or Spark(session), not {engine!r}.")
    return Spark() if engine == "spark" else None


def run(
    connection: duckdb.DuckDBPyConnection, graph: Graph, engine: Spark, progress: build.Progress, fits: FitCounts
) -> dict[str, float]:
    """Replace all results inside the caller's transaction, and return the seconds that each step took."""
    from caltrack_duck.shards import input_splits, pieces, plan, spark, union
    from caltrack_duck.shards.job import COHORT_STARTS, Job, write_parquet

    usage, readings = pieces.of_usage(connection)
    steps, folder = plan.make(graph), _new_folder(connection, engine)
    stored = [name for name in TABLES if name != "usage" and catalog.find(connection, name)]
    build.clear(connection, graph.ours)
    timings = build.build_models(connection, steps.matching, graph.relations, graph.settings, progress)
    try:
        progress("running the shards on Spark", 0, 1)
        with spark.session(engine.session) as session:
            start = time.perf_counter()
            job = Job(
                folder=folder,
                shards=engine.shards or _shard_count(connection, readings, session.sparkContext.defaultParallelism),
                settings=graph.settings,
                exported=[model.name for model in steps.exported],
                usage_schema=input_splits.to_stream(connection.sql("from main.usage limit 0").to_arrow_table()),
                site_tables=[name for name in stored if "site_id" in TABLES[name].required],
                station_tables=[name for name in stored if "station_id" in TABLES[name].required],
                whole_tables=graph.settings["with_inputs"],
                threads=int(session.conf.get("spark.task.cpus", None) or 1),
                memory_limit=engine.memory_limit or _TASK_MEMORY,
            )
            input_splits.write_small_inputs(connection, job, graph.ref(plan.MATCHES))
            dealt = spark.dealt(session, job, usage)
            if cohorts := graph.relations.get(plan.COHORTS):
                # Each shard's pool borrows the dates of every shard's participants, so a first pass lists them.
                spark.run(dealt, replace(job, exported=[plan.COHORTS]))
                parts = parquet_source(*(job.part_path(cohorts, shard) for shard in range(job.shards)))
                write_parquet(connection.sql(f"from {parts}"), job.input_path(COHORT_STARTS))
                shutil.rmtree(job.part_path(cohorts, 0).parent)
            outcomes = spark.run(dealt, job)
            timings["shards"] = time.perf_counter() - start
        shutil.rmtree(job.inputs)
        fits.new += sum(outcome.fits for outcome in outcomes)
        timings |= union.pool(connection, job, graph, steps, outcomes[0].columns, progress)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    metadata.write(connection, metadata.RESULTS_FOLDER, str(folder))
    return timings


def _new_folder(connection: duckdb.DuckDBPyConnection, engine: Spark) -> Path:
    """Earlier runs' folders stay, since a copy of the database may still read them."""
    [(database,)] = connection.sql(
        "select path from duckdb_databases() where database_name = current_database()"
    ).fetchall()
    if engine.results is None and not database:
        raise CaltrackError("A database in memory has no place for Spark's results. Give Spark(results=FOLDER).")
    if "://" in (parent := os.fspath(engine.results or f"{database}.results")):
        raise CaltrackError(f"Spark's results cannot go to {parent}. Mount it, and give the folder's path.")
    return Path(parent).absolute() / f"run-{datetime.now(UTC):%Y%m%dT%H%M%S}-{uuid.uuid4().hex[:6]}"


def _shard_count(connection: duckdb.DuckDBPyConnection, readings: int, cores: int) -> int:
    """Return enough shards to keep every core busy and each of them small, but no more than there are sites."""
    [(sites,)] = connection.sql("select count(*) from main.sites").fetchall()
    rounds = math.ceil(max(readings / _READINGS_PER_SHARD, sites / _SITES_PER_SHARD) / cores)
    return max(1, min(rounds * cores, sites))

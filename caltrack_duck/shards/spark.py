"""The Spark job: deal the readings out to shards, and run each shard."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from caltrack_duck.errors import CaltrackError
from caltrack_duck.shards import input_splits, task
from caltrack_duck.shards.job import Job

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_ON_LOOPBACK = {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1", "spark.ui.enabled": "false"}
_CLUSTER_VARIABLES = ("SPARK_HOME", "SPARK_CONF_DIR", "PYSPARK_SUBMIT_ARGS", "PYSPARK_GATEWAY_PORT")


@contextmanager
def session(given: "SparkSession | str | None") -> Iterator["SparkSession"]:
    """Yield the caller's session, or start one on the given master and stop it afterwards."""
    try:
        from pyspark.sql import SparkSession
    except ImportError:
        raise CaltrackError("The Spark engine needs PySpark. Install caltrack-duck with its `spark` extra.") from None
    if isinstance(active := given or SparkSession.getActiveSession(), SparkSession):
        yield active
        return
    if given is not None and not isinstance(given, str):
        raise CaltrackError("The session must be a classic SparkSession or a master URL. Spark Connect has no RDDs.")
    builder = SparkSession.builder.appName("caltrack-duck").config("spark.ui.showConsoleProgress", "false")
    if given:
        builder = builder.master(given)
    is_configured = any(name in os.environ for name in _CLUSTER_VARIABLES)
    if (given or "").startswith("local") or not (given or is_configured):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        builder = builder.config(map=dict(_ON_LOOPBACK))
    try:
        with warnings.catch_warnings(action="ignore"):
            started = builder.getOrCreate()
    except Exception as error:
        raise CaltrackError(f"Cannot start Spark: {_cause(error)} It needs Java 17 or later.") from error
    if (started.sparkContext.master or "").startswith("local") and "PYSPARK_PYTHON" not in os.environ:
        # The python3 on the path may not be the one that has this package.
        started.sparkContext.pythonExec = sys.executable
    with started:
        yield started


def dealt(spark: "SparkSession", job: Job, pieces: list[str]) -> Any:
    """Return an RDD of each shard's readings. `pieces` are queries that together give all usage, in order."""
    numbered = spark.sparkContext.parallelize(list(enumerate(pieces)), max(len(pieces), 1))
    return numbered.flatMap(partial(_deal, job)).partitionBy(job.shards, int)


def run(readings: Any, job: Job) -> list[task.Outcome]:
    """Return each shard's outcome. Spark deals the readings out once, however many jobs are run on them."""
    try:
        return list(readings.mapPartitionsWithIndex(partial(_run_shard, job)).collect())
    except Exception as error:
        raise CaltrackError(f"A Spark task failed: {_cause(error)} Nothing stored was changed.") from error


def _deal(job: Job, numbered: tuple[int, str]) -> Iterator[tuple[int, tuple[int, bytes]]]:
    number, piece = numbered
    return ((shard, (number, readings)) for shard, readings in input_splits.deal(job, piece))


def _run_shard(job: Job, shard: int, parcels: Any) -> Iterator[task.Outcome]:
    # Wall-clock readings in the repeated autumn hour are told apart by their order.
    in_order = sorted((parcel for _, parcel in parcels), key=itemgetter(0))
    outcome = task.run(job, shard, (readings for _, readings in in_order))
    yield outcome if shard == 0 else task.Outcome(outcome.fits, {})


def _cause(error: Exception) -> str:
    """Pick the line that names the fault out of a Java stack trace."""
    lines = [line.strip() for line in str(error).splitlines()]
    named = [line.partition("Error: ")[2] for line in lines if "Error: " in line and not line.startswith("at ")]
    return (named[-1] if named else " ".join(lines[:2])).rstrip(".") + "."

"""What the driver tells every task: the settings, and where to read and write."""

import os
import uuid
from dataclasses import dataclass
from pathlib import Path

import duckdb

from caltrack_duck.dbt_package.templates import Relation
from caltrack_duck.quoting import parquet_source
from caltrack_duck.settings import Settings

COHORT_STARTS = "cohort_starts"


@dataclass(frozen=True)
class Job:
    folder: Path  # on a file system that the driver and every executor share
    shards: int
    settings: Settings
    exported: list[str]  # names of models
    usage_schema: bytes  # an Arrow stream with no rows
    site_tables: list[str]
    station_tables: list[str]
    whole_tables: list[str]  # every shard gets all their rows
    threads: int
    memory_limit: str

    @property
    def inputs(self) -> Path:
        """Every input but usage. They are deleted once the tasks are done."""
        return self.folder / "_inputs"

    def input_path(self, name: str) -> Path:
        return self.inputs / f"{name}.parquet"

    def read(self, name: str) -> str:
        return parquet_source(self.input_path(name))

    def part_path(self, table: Relation, shard: int) -> Path:
        """Results lie at the top. Spark's readers skip a name that starts with an underscore."""
        parent = self.folder if table.schema == "main" else self.folder / "_internal"
        return parent / table.identifier / f"part-{shard:06}.parquet"


def write_parquet(rows: duckdb.DuckDBPyRelation, path: Path) -> None:
    """Write the file whole or not at all, so that a task can fail, or run twice."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{uuid.uuid4().hex}")
    rows.to_parquet(os.fspath(unfinished), compression="zstd")
    unfinished.replace(path)

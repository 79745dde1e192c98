"""What the file records about itself: its format version, and the settings that came with its inputs."""

import json
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.storage import catalog, migrations

FORMAT_VERSION = 3
SCHEMA = "caltrack_meta"
# The property that names the folder of Parquet behind the result views, after a run on Spark.
RESULTS_FOLDER = "results_folder"


def initialise(connection: duckdb.DuckDBPyConnection) -> None:
    """A new file starts as an empty one of format 1, so that it and an old one end up alike."""
    version = read(connection, "format_version")
    if version == FORMAT_VERSION:
        return
    connection.execute(f"""
        create schema if not exists {SCHEMA};
        create table if not exists {SCHEMA}.properties (name varchar, value json);
        create table if not exists {SCHEMA}.loads
            (input_table varchar, source varchar, fingerprint varchar, rows bigint)
    """)
    migrations.migrate(connection, version or 1)
    write(connection, "format_version", FORMAT_VERSION)


def check_format(connection: duckdb.DuckDBPyConnection, path: str) -> None:
    version = read(connection, "format_version")
    if version is not None and version > FORMAT_VERSION:
        raise CaltrackError(
            f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "It was left as it is. Upgrade caltrack-duck."
        )


def read(connection: duckdb.DuckDBPyConnection, name: str) -> Any:
    if not catalog.columns(connection, "properties", SCHEMA):
        return None
    # Unlike fetchone, fetchall finishes the query, which DuckDB 2 requires before a relation can run.
    rows = connection.execute(f"select value from {SCHEMA}.properties where name = ?", [name]).fetchall()
    return json.loads(rows[0][0]) if rows else None


def write(connection: duckdb.DuckDBPyConnection, name: str, value: Any) -> None:
    connection.execute(f"delete from {SCHEMA}.properties where name = ?", [name])
    connection.execute(f"insert into {SCHEMA}.properties values (?, ?)", [name, json.dumps(value)])

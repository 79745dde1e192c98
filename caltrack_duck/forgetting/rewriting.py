"""Writes a database anew. DuckDB leaves deleted rows in the file until it needs their blocks again."""

import shutil
from pathlib import Path

import duckdb

from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.quoting import identifier, literal
from caltrack_duck.storage.connection import open_database

_COPY = "caltrack_rewritten"


def path_of(connection: duckdb.DuckDBPyConnection) -> Path | None:
    """Return the database's file, if it has one. Another connection would go on using the old file."""
    [(path,)] = connection.sql(
        "select path from duckdb_databases() where database_name = current_database()"
    ).fetchall()
    if path and connection.sql("from duckdb_connection_count()").fetchall()[0][0] > 1:
        raise CaltrackError(f"This process has another connection to {path}. Close it first. Nothing was changed.")
    return Path(path).resolve() if path else None


def rewritten(connection: duckdb.DuckDBPyConnection, path: Path) -> duckdb.DuckDBPyConnection:
    """Put a copy of what the tables hold in the file's place, and return a connection to it in place of this one."""
    [(name, size, threads, memory_limit)] = connection.sql("""
        select database_name, block_size, current_setting('threads'), current_setting('memory_limit')
        from pragma_database_size() where database_name = current_database()""").fetchall()
    copy = path.with_name(f"{path.name}.rewriting")
    leftovers = [copy, copy.with_name(f"{copy.name}.wal")]
    try:
        _remove(leftovers)
        connection.execute(f"""
            checkpoint;
            attach {literal(str(copy))} as {_COPY} (type duckdb, storage_version 'v1.4.0', block_size {size})""")
        try:
            shutil.copymode(path, copy)
            connection.execute(f"copy from database {identifier(name)} to {_COPY}; checkpoint {_COPY}")
        finally:
            connection.execute(f"detach {_COPY}")
        _swap(connection, copy, path)
    except (duckdb.Error, OSError) as error:
        raise CaltrackError(
            f"The site is out of the tables, but {path} could not be rewritten, and may still hold traces of it: "
            f"{first_line(error)} It needs room for a copy of itself. Then forget the site again."
        ) from error
    finally:
        _remove(leftovers)
    # A run that was killed leaves what it had spilt.
    _remove([*path.with_name(f"{path.name}.tmp").glob("duckdb_temp_*")])
    return open_database(str(path), threads=threads, memory_limit=memory_limit)


def _swap(connection: duckdb.DuckDBPyConnection, copy: Path, path: Path) -> None:
    """While we hold the lock, no other process can write to the file that is about to go. Windows won't have that."""
    try:
        copy.replace(path)
    except PermissionError:
        connection.close()
        copy.replace(path)
    connection.close()


def _remove(paths: list[Path]) -> None:
    for path in paths:
        path.unlink(missing_ok=True)

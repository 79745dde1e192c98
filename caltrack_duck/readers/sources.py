"""Turns what a user gives (paths, frames, relations and names of tables) into things to read."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError, first_line, suggest
from caltrack_duck.quoting import identifier
from caltrack_duck.readers import folder
from caltrack_duck.readers.context import listed
from caltrack_duck.storage.connection import open_database
from caltrack_duck.storage.file_locks import is_database


@dataclass(frozen=True)
class Frame:
    name: str
    kind: str
    source: str  # the temporary table or view that holds it
    fingerprint: str
    path: str | None = None


@contextmanager
def opened(
    connection: duckdb.DuckDBPyConnection, table: str, given: Any, source_table: str | None = None
) -> Iterator[list[Path | Frame]]:
    """Yield the single files and frames in a path, a frame, or a list of them. `source_table` is a database's."""
    with ExitStack() as cleanup:
        items: list[Path | Frame] = []
        for number, item in enumerate(_expand(connection, given)):
            hold = partial(_hold, connection, table, name=f"caltrack_given_{number}", cleanup=cleanup)
            if isinstance(item, Path) and is_database(item):
                frame, inner = hold(_table_in(connection, item, source_table, cleanup)), f"/{source_table}"
                items.append(replace(frame, name=f"{item}{inner}", kind="DuckDB table", path=place(item) + inner))
            else:
                items.append(item if isinstance(item, Path) else hold(item))
        if not items:
            raise CaltrackError(f"Nothing was given for {table}. Give a path, a DataFrame or an Arrow table.")
        yield items


def _table_in(connection: duckdb.DuckDBPyConnection, path: Path, name: str | None, cleanup: ExitStack) -> Any:
    """A process can open a database only once, so one that is attached is read there."""
    attached = connection.execute("select database_name, path from duckdb_databases() where path is not null")
    catalog = next((each for each, file in attached.fetchall() if path.samefile(file)), None)
    if catalog is None:
        connection = cleanup.enter_context(open_database(str(path), read_only=True))
    query = "from information_schema.tables where table_catalog = coalesce(?, current_database()) order by all"
    tables = connection.execute(query, [catalog]).fetchall()
    found = {".".join(row[1:3]).removeprefix("main."): row[:3] for row in tables}
    for each, parts in found.items():
        if name and name.lower() in (each.lower(), f"main.{each.lower()}"):
            return connection.sql(f"from {identifier(*parts)}")
    cause = f"has no table {name}.{suggest(name, found)}" if name else "is a DuckDB database."
    raise CaltrackError(f"{path} {cause} Give --table NAME, of: {listed(list(found))}.")


def place(path: Path) -> str:
    """Return the name under which a file is known from any working folder."""
    return str(path.resolve())


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _expand(connection: duckdb.DuckDBPyConnection, given: Any) -> list[Any]:
    if isinstance(given, list | tuple):
        return [item for each in given for item in _expand(connection, each)]
    if not isinstance(given, str | os.PathLike):
        return [given]
    if isinstance(given, str) and not Path(given).exists():
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            if _is_table(connection, parts := given.split(".")):
                return [connection.sql(f"from {identifier(*parts)}")]
    if not (files := folder.files_in(Path(given))):
        raise CaltrackError(f"There is no file at {given}. Check the path.")
    return list(files)


def _is_table(connection: duckdb.DuckDBPyConnection, parts: list[str]) -> bool:
    query = "from information_schema.tables where lower(table_name) = lower(?)"
    return len(parts) <= 3 and all(parts) and bool(connection.execute(query, parts[-1:]).fetchall())


def _hold(connection: duckdb.DuckDBPyConnection, table: str, given: Any, name: str, cleanup: ExitStack) -> Frame:
    is_relation = isinstance(given, duckdb.DuckDBPyRelation)
    kind = "relation" if is_relation else type(given).__name__
    cleanup.callback(_release, connection, name)
    try:
        if is_relation:
            try:
                connection.register(f"{name}_view", given)
            except duckdb.InvalidInputException:  # It belongs to another connection.
                connection.register(f"{name}_view", given.to_arrow_reader())
            connection.execute(f"create temp table {name} as from {name}_view")
        else:
            connection.register(name := f"{name}_view", frame_relation(connection, table, given))
        # The row number makes the order count, as it does in the repeated autumn hour.
        query = f"select count(*), sum(hash(*columns(*))) from (select row_number() over (), * from {name})"
        rows, checksum = connection.execute(query).fetchall()[0]
    except duckdb.Error as error:
        raise CaltrackError(f"The {table} {kind} cannot be loaded: {first_line(error)}") from error
    columns = hashlib.sha256(str(connection.sql(f"from {name}").columns).encode()).hexdigest()[:8]
    return Frame(f"The {table} {kind}", kind, name, f"{rows}-{checksum or 0:x}-{columns}")


def _release(connection: duckdb.DuckDBPyConnection, name: str) -> None:
    # After an error, the rollback does this.
    with suppress(duckdb.Error):
        connection.unregister(f"{name}_view")
        connection.execute(f"drop table if exists temp.{name}")


def frame_relation(connection: duckdb.DuckDBPyConnection, table: str, given: Any) -> duckdb.DuckDBPyRelation:
    if type(given).__module__.startswith("pandas") and hasattr(given, "columns"):
        is_labelled = any(given.index.names) or given.index.dtype.kind == "M"
        if is_labelled and not any(given.index.names):
            given = given.rename_axis("timestamp")
        has_own_column = bool(set(given.index.names) & set(given))
        return connection.from_df(given.reset_index() if is_labelled and not has_own_column else given)
    if hasattr(given, "__arrow_c_stream__"):
        import pyarrow as pa

        return connection.from_arrow(pa.table(given))
    raise CaltrackError(f"Cannot load {table} from a {type(given).__name__}. Give a path, DataFrame or Arrow table.")

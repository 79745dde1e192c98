"""Writes all the result tables for a dashboard, which then never has to open the program's own file."""

import json
import shutil
import tempfile
from pathlib import Path

import duckdb

from caltrack_duck.dbt_package import schemas
from caltrack_duck.errors import CaltrackError, LockedError
from caltrack_duck.output import workbook
from caltrack_duck.output.files import replacing
from caltrack_duck.output.results import Results
from caltrack_duck.quoting import identifier, literal
from caltrack_duck.storage import catalog, metadata
from caltrack_duck.storage.connection import open_database, transaction
from caltrack_duck.storage.file_locks import is_database

_RAW = ("rejected_rows",)
_MARK = "caltrack_duck_export"
# Each table's query, by its name.
Queries = dict[str, str]


def publish(results: Results, path: Path, min_group_sites: int) -> list[str]:
    """Return warnings."""
    writers = {".duckdb": _database, ".xlsx": _workbook, "": _parquet}
    if (write := writers.get("" if path.is_dir() else path.suffix.lower())) is None:
        raise CaltrackError(f"Cannot write all the tables to {path}. Name a .duckdb or .xlsx file, or a folder.")
    names = sorted(_entries(), key=lambda name: (not name.startswith("stated_"), name))
    queries = {
        name: _rows(results, name, min_group_sites)
        for name in names
        if name not in _RAW and results.has(name) and catalog.find(results.connection, name, results.schema)
    }
    warnings = write(results.connection, queries, path)
    if min_group_sites:
        warnings.append(
            f"Groups of under {min_group_sites} sites are withheld. Tables of sites, such as site_savings, still "
            "show each one, and a total less its other groups gives a withheld group's figure."
        )
    return warnings


def _entries() -> dict[str, schemas.Entry]:
    return {name.removeprefix("ct_"): entry for name, entry in schemas.result_entries().items()}


def _rows(results: Results, name: str, least: int) -> str:
    """A group's row can hold fewer sites in a month, or in a correction, than the group has."""
    columns = catalog.columns(results.connection, name, results.schema)
    counts = [f"coalesce({each} >= {least}, true)" for each in ("sites", "corrected_sites") if each in columns]
    condition = " and ".join(counts) if counts and "group_column" in columns else "true"
    return f"from {identifier(results.schema, name)} where {condition}"


def _database(connection: duckdb.DuckDBPyConnection, queries: Queries, path: Path) -> list[str]:
    with replacing(path, is_ours=_is_export(connection, path)) as scratch:
        open_database(str(scratch)).close()
        connection.execute(f"attach {literal(str(scratch))} as {_MARK} (read_only false)")
        try:
            for name, query in queries.items():
                connection.execute(f"create table {identifier(_MARK, name)} as {query}")
        finally:
            connection.execute(f"detach {_MARK}")
        with open_database(str(scratch)) as copy, transaction(copy):
            catalog.describe_all(copy, {("table", name): _entries()[name] for name in queries})
            metadata.write(copy, _MARK, True)
    return []


def _is_export(connection: duckdb.DuckDBPyConnection, path: Path) -> bool:
    """No other database is ever replaced, least of all the one that is being read."""
    opened = connection.sql("select path from duckdb_databases() where path is not null").fetchall()
    if not is_database(path) or any(path.samefile(other) for (other,) in opened):
        return False
    if path.with_name(f"{path.name}.wal").exists():
        raise CaltrackError(f"{path} has changes that are not saved in it. Open it read-only in the dashboard.")
    try:
        return _has_mark(path)
    except LockedError:
        with tempfile.TemporaryDirectory() as folder:
            return _has_mark(Path(shutil.copy(path, folder)))


def _has_mark(path: Path) -> bool:
    with open_database(str(path), read_only=True) as earlier:
        return bool(metadata.read(earlier, _MARK)) and not catalog.find(earlier, "usage")


def _parquet(connection: duckdb.DuckDBPyConnection, queries: Queries, path: Path) -> list[str]:
    files = {f"{name}.parquet" for name in _entries()}
    if path.is_dir() and (others := sorted({file.name for file in path.iterdir()} - files)):
        raise CaltrackError(f"{path} holds {others[0]}, which is no result table. Name a new or empty folder.")
    with replacing(path, is_ours=path.is_dir()) as scratch:
        scratch.mkdir()
        for name, query in queries.items():
            comments = json.dumps({column or name: text for _, column, text in _descriptions([name])})
            options = f"format parquet, kv_metadata {{descriptions: {literal(comments)}}}"
            connection.execute(f"copy ({query}) to {literal(f'{scratch / name}.parquet')} ({options})")
    return []


def _workbook(connection: duckdb.DuckDBPyConnection, queries: Queries, path: Path) -> list[str]:
    sheets = {name: connection.sql(query) for name, query in queries.items()}
    too_long = [name for name, rows in sheets.items() if workbook.is_too_long(rows)]
    kept = {name: rows for name, rows in sheets.items() if name not in too_long}
    values = ", ".join(f"({', '.join(map(literal, row))})" for row in _descriptions(list(kept)))
    kept["descriptions"] = connection.sql(f'from (values {values}) as described ("table", "column", description)')
    with replacing(path) as scratch:
        workbook.write(kept, scratch)
    return [
        f"Left out {name}, which has more rows than a sheet holds. Export to a folder instead." for name in too_long
    ]


def _descriptions(names: list[str]) -> list[tuple[str, str, str]]:
    """A table's own has no column."""
    entries = _entries()
    return [
        (name, column["name"], column["description"])
        for name in names
        for column in [entries[name] | {"name": ""}, *entries[name]["columns"]]
    ]

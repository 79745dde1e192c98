"""Looks up tables, and tells ours from the user's so that theirs are never dropped or overwritten."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier, literal

# The mark is in the table's comment, so it goes when a user replaces the table with one of their own.
MARK = "Written by caltrack-duck."


@dataclass(frozen=True)
class Stored:
    is_table: bool
    is_ours: bool


def find(connection: duckdb.DuckDBPyConnection, name: str, schema: str = "main") -> Stored | None:
    return listing(connection, schema).get(name.lower())


def listing(connection: duckdb.DuckDBPyConnection, schema: str = "main") -> dict[str, Stored]:
    """Return all that a schema holds, by its name in lower case. It costs no more than one `find`."""
    queries = [
        f"""select {kind}_name, {kind == "table"}, ends_with(comment, {literal(MARK)}) from duckdb_{kind}s()
        where database_name = current_database() and schema_name = {literal(schema)}"""
        for kind in ("table", "view")
    ]
    rows = connection.execute(" union all ".join(queries)).fetchall()
    return {name.lower(): Stored(is_table, bool(is_ours)) for name, is_table, is_ours in rows}


def columns(connection: duckdb.DuckDBPyConnection, name: str, schema: str = "main") -> dict[str, str]:
    """Return each column's type; nothing if there is no such table."""
    try:
        relation = connection.sql(f"from {identifier(schema, name)}")
    except duckdb.CatalogException:
        return {}
    return {column: str(kind) for column, kind in zip(relation.columns, relation.types, strict=True)}


def require_ours(connection: duckdb.DuckDBPyConnection, name: str) -> Stored | None:
    stored = find(connection, name)
    if stored and not stored.is_ours:
        raise CaltrackError(
            f"The database has a {'table' if stored.is_table else 'view'} called {name} that caltrack-duck did not "
            "write, and will not change. Rename it, or use another database file."
        )
    return stored


def drop_ours(connection: duckdb.DuckDBPyConnection, name: str) -> None:
    """Make way for a table of ours in the default schema."""
    if stored := require_ours(connection, name):
        connection.execute(f"drop {'table' if stored.is_table else 'view'} {identifier('main', name)}")


def mark_ours(connection: duckdb.DuckDBPyConnection, name: str, description: str = "", *, kind: str = "table") -> None:
    connection.execute(_mark(kind, name, description))


def describe(
    connection: duckdb.DuckDBPyConnection, table: str, entry: Mapping[str, Any], *, kind: str = "table"
) -> None:
    """Comment a public table and its columns, from its entry in a schema file, and mark it as ours."""
    connection.execute(_comments(kind, table, entry, {name.lower() for name in columns(connection, table)}))


def describe_all(connection: duckdb.DuckDBPyConnection, entries: Mapping[tuple[str, str], Mapping[str, Any]]) -> None:
    """Describe many, by their kind and name."""
    query = """select lower(table_name), list(lower(column_name)) from duckdb_columns()
        where database_name = current_database() and schema_name = 'main' group by all"""
    present = dict(connection.execute(query).fetchall())
    connection.execute(
        "".join(_comments(kind, name, entry, present[name.lower()]) for (kind, name), entry in entries.items())
    )


def _mark(kind: str, name: str, description: str) -> str:
    return f"comment on {kind} {identifier('main', name)} is {literal(f'{description.strip()} {MARK}'.strip())};"


def _comments(kind: str, table: str, entry: Mapping[str, Any], present: Collection[str]) -> str:
    return _mark(kind, table, entry.get("description", "")) + "".join(
        f"comment on column {identifier('main', table, column['name'])} is {literal(column['description'])};"
        for column in entry.get("columns", [])
        if column["name"].lower() in present and column["description"]
    )

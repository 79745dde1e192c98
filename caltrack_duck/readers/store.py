"""Writes rows into the input tables, inside the caller's transaction."""

from collections.abc import Sequence

import duckdb

from caltrack_duck.dbt_package import schemas
from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier, literal
from caltrack_duck.readers.context import Context, Known
from caltrack_duck.readers.contract import TABLES, InputTable
from caltrack_duck.readers.options import find_zone
from caltrack_duck.readers.selection import STAGED, Selection, everything
from caltrack_duck.settings import Settings
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.storage.ledger import Load

REJECTED = "rejected_rows"
_NUMBERS = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "FLOAT", "DOUBLE"}


def check_stored(connection: duckdb.DuckDBPyConnection) -> None:
    """Check that a run has what it needs. The tables may be the user's own."""
    stored = catalog.listing(connection)
    for table in TABLES.values():
        if table.name in stored and (columns := catalog.columns(connection, table.name)):
            if not table.is_switch:
                table.check_columns([name.lower() for name in columns], f"The table {table.name}")
        elif table.name in stored:
            raise CaltrackError(
                f"The view {table.name} reads a table that is not there. Attach its database, or drop the view."
            )
        elif not table.is_optional and table.name != "projects":
            raise CaltrackError(f"The database has no {table.name} table. Load one, or run from an input folder.")


def check_projects(connection: duckdb.DuckDBPyConnection, settings: Settings) -> None:
    if not (settings["screen"] or catalog.find(connection, "projects") or "grid_events" in switches(connection)):
        raise CaltrackError(
            "There are no projects. Add projects.csv to the folder, or load a projects table, or give one building "
            "--project-start. To fit the latest year without any, run with --screen."
        )


def switches(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Return the names of the stored tables that switch a feature on."""
    tables = (table for table in TABLES.values() if table.is_switch)
    return [table.name for table in tables if table.is_switched_on_by(catalog.columns(connection, table.name))]


def absent(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Return the names of the optional tables that are not stored."""
    stored = catalog.listing(connection)
    return [name for name, table in TABLES.items() if table.is_optional and name not in stored]


def idle_switches(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Return a warning for each table that has the name of such a table, but not its columns."""
    stored = catalog.listing(connection)
    return [
        f"The table {name} was not used, as it lacks some of the columns {table.needs}."
        for name, table in TABLES.items()
        if table.is_switch and name in stored and name not in switches(connection)
    ]


def known(connection: duckdb.DuckDBPyConnection, table: InputTable) -> Known:
    """Return as much as can matter to a file of this table."""
    sites = _distinct(connection, "sites", "site_id", "time_zone", "station_id")
    named = frozenset(station for _, _, station in sites if station)
    others = ("stations", "weather") if table.name in ("weather", "normals") else ()
    stations = {station for name in others for (station,) in _distinct(connection, name, "station_id") if station}
    return Known({site: zone for site, zone, _ in sites if site}, named | stations, named)


def zones(connection: duckdb.DuckDBPyConnection, table: InputTable) -> dict[str, str | None]:
    """Return the zone that a time with no offset is in, by the id of its row. The id "" stands for all the others."""
    listed = {name: _distinct(connection, name, table.key, "time_zone") for name in ("sites", "stations")}
    shared = {find_zone(zone) for _, zone in listed["sites"]} - {None}
    own = {key: find_zone(zone) for rows in listed.values() for key, zone in rows if zone}
    return own | {"": shared.pop() if len(shared) == 1 else None}


def _distinct(connection: duckdb.DuckDBPyConnection, table: str, *names: str) -> list[tuple[str, ...]]:
    if not (columns := {name.lower() for name in catalog.columns(connection, table)}):
        return []
    listed = (f"coalesce(trim(cast({name} as varchar)), '')" if name in columns else "''" for name in names)
    return connection.execute(f"select distinct {', '.join(listed)} from main.{table}").fetchall()


def drop(connection: duckdb.DuckDBPyConnection, name: str, loads: Sequence[Load]) -> None:
    """Drop an input table of ours, with all that is kept of its loads."""
    catalog.drop_ours(connection, name)
    if loads:
        connection.execute(f"drop table if exists {identifier(metadata.SCHEMA, superseded(name))}")
        ledger.remove(connection, loads)
        _drop_rejected(connection, f"input_table = {literal(name)}")


def superseded(name: str) -> str:
    """Return the name of the table, in the schema of metadata, that keeps the rows which corrections put aside."""
    return f"superseded_{name}"


def forget(connection: duckdb.DuckDBPyConnection, loads: Sequence[Load]) -> None:
    """Remove the record of these loads, and the rows of theirs that could not be read."""
    ledger.remove(connection, loads)
    if "load_id" in catalog.columns(connection, REJECTED):
        _drop_rejected(connection, f"load_id in {ledger.ids(loads)}")
    for load in loads:
        if load.options is None:
            of_format_1 = "load_id is null and" if "load_id" in catalog.columns(connection, REJECTED) else ""
            _drop_rejected(
                connection, f"{of_format_1} input_table = {literal(load.table)} and file = {literal(load.source)}"
            )


def _drop_rejected(connection: duckdb.DuckDBPyConnection, condition: str) -> None:
    if (stored := catalog.find(connection, REJECTED)) and stored.is_ours:
        _rewrite_rejected(connection, f"from main.{REJECTED} where ({condition}) is not true")


def _rewrite_rejected(connection: duckdb.DuckDBPyConnection, query: str) -> None:
    """DuckDB cannot commit a table that one transaction has both deleted from and altered."""
    connection.execute(f"create or replace table main.{REJECTED} as {query}")
    catalog.describe(connection, REJECTED, schemas.result_entries()[REJECTED])


def record(connection: duckdb.DuckDBPyConnection, load: Load, context: Context) -> None:
    ledger.add(connection, load)
    if not context.rejected:
        return
    exists = catalog.require_ours(connection, REJECTED)
    if "load_id" not in catalog.columns(connection, REJECTED):
        stored = f"union all by name from main.{REJECTED}" if exists else ""
        texts = "'' as input_table, '' as file, 0::bigint as line, '' as cause, '' as text"
        _rewrite_rejected(connection, f"select {texts}, 0 as load_id where false {stored}")
    lines = sorted(context.rejected)
    causes, rows = zip(*(context.rejected[line] for line in lines), strict=True)
    connection.execute(
        f"insert into main.{REJECTED} select ?, ?, unnest(?), unnest(?), unnest(?), ?",
        [load.table, load.source, lines, list(causes), list(rows), load.load_id],
    )


def create(connection: duckdb.DuckDBPyConnection, table: InputTable, rows: Selection) -> None:
    if rows == everything(STAGED, list(catalog.columns(connection, STAGED.removeprefix("main.")))):
        connection.execute(f"alter table {STAGED} rename to {table.name}")
    else:
        connection.execute(f"create table main.{table.name} as {rows.sql}")
    catalog.mark_ours(connection, table.name)


def append(connection: duckdb.DuckDBPyConnection, table: InputTable, query: str) -> None:
    """Add the rows of a query, and make room for new columns."""
    stored = {column.lower(): dtype for column, dtype in catalog.columns(connection, table.name).items()}
    relation = connection.sql(query)
    for column, dtype in zip(relation.columns, map(str, relation.types), strict=True):
        if column.lower() not in stored:
            connection.execute(f"alter table main.{table.name} add column {identifier(column)} {dtype}")
        elif (old := stored[column.lower()]) not in (dtype, "VARCHAR"):
            # Text is the type that holds both instants and wall-clock times.
            both = (
                connection.sql(f"select [null::{old}, null::{dtype}][1]").types[0]
                if {old, dtype} <= _NUMBERS
                else "text"
            )
            connection.execute(f"alter table main.{table.name} alter {identifier(column)} type {both}")
    connection.execute(f"insert into main.{table.name} by name {query}")


def rewrite(connection: duckdb.DuckDBPyConnection, table: InputTable, query: str) -> None:
    connection.execute(f"create or replace table main.{table.name} as {query}")
    catalog.mark_ours(connection, table.name)

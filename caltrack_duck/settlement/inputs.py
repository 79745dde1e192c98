"""What a run notes for a later settlement: the state of its inputs, and what its loads touched."""

from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier
from caltrack_duck.readers import in_place, store
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.history import changes, provenance
from caltrack_duck.storage import catalog, metadata

PAST_CHANGES = "past_changes"
_PROPERTY = "input_digests"


def note(connection: duckdb.DuckDBPyConnection, *, is_whole_run: bool) -> None:
    """Call it before the models are built. A run of some models leaves the others resting on the earlier inputs."""
    if is_whole_run:
        metadata.write(
            connection, _PROPERTY, _digests(connection) if "contracts" in store.switches(connection) else None
        )
    settlements = catalog.find(connection, "settlements")
    if settlements and settlements.is_ours and (touched := changes.since_last_run(connection)):
        table = identifier(metadata.SCHEMA, PAST_CHANGES)
        rows = f"""select * exclude (load_id, is_unload, is_wall_clock, first_stamp, end_stamp),
            min(first_stamp) as first_stamp, (select max(settlement_id) from main.settlements) as after_settlement
            from {touched} group by all"""
        connection.execute(f"create table if not exists {table} as {rows} limit 0; insert into {table} {rows}")


def check_unchanged(connection: duckdb.DuckDBPyConnection) -> None:
    before, now = metadata.read(connection, _PROPERTY) or {}, _digests(connection)
    if changed := [name for name in TABLES if before.get(name) != now.get(name)]:
        raise CaltrackError(
            f"The inputs have changed since the last run: {', '.join(changed)}. Run again with --same-settings first."
        )


def queries(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """Return a query of what a run reads of each input table."""
    found, switches = {}, store.switches(connection)
    for name, table in TABLES.items():
        columns = [each for each in catalog.columns(connection, name) if each != provenance.COLUMN]
        read = [identifier(each) for each in columns if table.keeps_other_columns or each.lower() in table.columns]
        if read and (name in switches or not table.is_switch):
            found[name] = f"select {', '.join(read)} from main.{name}"
    return found


def _digests(connection: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    digests: dict[str, Any] = {}
    stored = catalog.listing(connection)
    for name, query in queries(connection).items():
        if stored[name].is_ours and not stored[name].is_table:
            # Files that are read in place may be too many to read again.
            digests[name] = {str(path): _stamp(path) for path in in_place.files(connection)}
        else:
            [sums] = connection.execute(f"select count(*), sum(hash(unpack(columns(*)))) from ({query})").fetchall()
            digests[name] = [*sums, *connection.sql(query).columns]
    return digests


def _stamp(path: Path) -> list[int] | None:
    return [path.stat().st_size, path.stat().st_mtime_ns] if path.exists() else None

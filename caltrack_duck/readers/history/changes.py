"""Notes what each load and unload touched since the last run, so that `restatements` can say what moved a figure."""

import duckdb

from caltrack_duck.readers.contract import InputTable, Kind
from caltrack_duck.readers.history import provenance
from caltrack_duck.readers.history.macros import columns_of, macros, spellings
from caltrack_duck.storage import catalog, ledger, metadata

CHANGES = f"{metadata.SCHEMA}.changes"


def note(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[ledger.Load], action: str) -> None:
    """`action` is load or unload. Call it while the loads' rows are stored."""
    # Before the first run there is nothing to restate.
    if not loads or not catalog.columns(connection, "runs"):
        return
    if (stored := catalog.find(connection, table.name)) is None:
        return
    if stored.is_table and not table.is_switch:
        rows = provenance.rows_of(connection, table, loads)
    else:
        # Files that stay in place are not read, and a rate or a contract names no site: they may have touched any.
        rows = f"select load_id as {provenance.COLUMN} from {ledger.LOADS} where load_id in {ledger.ids(loads)}"
    # A reading touches its own time. A date in any other table can move any month.
    times = table.of_kind(Kind.TIME) if table.is_download else []
    key = "site_id" if table.is_switch else table.key
    touched = macros().touched(
        f"({rows})", columns_of(connection, rows), key, times, action, spellings("fuels"), ledger.LOADS
    )
    connection.execute(f"create table if not exists {CHANGES} as {macros().nothing_touched()}")
    connection.execute(f"insert into {CHANGES} by name {touched}")


def since_last_run(connection: duckdb.DuckDBPyConnection) -> str | None:
    """Return a query of the changes, if there are any."""
    if not catalog.columns(connection, "changes", metadata.SCHEMA):
        return None
    return f"({macros().lasting_changes(CHANGES, ledger.LOADS)})"

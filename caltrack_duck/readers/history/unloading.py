"""Takes loads back, and returns to force what they superseded."""

import os
from collections.abc import Sequence
from pathlib import Path

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier
from caltrack_duck.readers import in_place, sources, store
from caltrack_duck.readers.contract import TABLES, InputTable
from caltrack_duck.readers.history import changes, corrections, matching, provenance
from caltrack_duck.readers.history.listing import named, sized
from caltrack_duck.readers.history.provenance import COLUMN, SUPERSEDED_BY
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.storage import catalog, ledger
from caltrack_duck.storage.file_locks import is_database
from caltrack_duck.storage.ledger import Load

Wanted = str | os.PathLike[str] | int


def unload(connection: duckdb.DuckDBPyConnection, wanted: Sequence[Wanted]) -> LoadSummary:
    said, stored = LoadSummary([]), ledger.read(connection)
    chosen = {load.load_id: load for each in wanted for load in _find(stored, each, said)}
    for table in TABLES.values():
        if not (loads := [load for load in chosen.values() if load.table == table.name]):
            continue
        before = _count_others(connection, table, loads)
        changes.note(connection, table, loads, "unload")
        if take_back(connection, table, loads):
            corrections.supersede(connection, table, ledger.read(connection, table.name), LoadSummary([]))
        said.notes.append(f"{table.name}: took back {sized(loads)}.")
        if (returned := _count_others(connection, table, loads) - before) > 0:
            said.notes.append(f"  {counted(returned, 'superseded row')} returned.")
        if of_folder := [load for load in loads if load.is_from_folder]:
            said.remarks.append(f"The next run from its folder will load {named(of_folder)} again, unless it is moved.")
    return said


def take_back(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[Load]) -> bool:
    """Return whether any rows came back. If so, the corrections that remain must supersede anew."""
    stored, held = catalog.require_ours(connection, table.name), ledger.read(connection, table.name)
    if stored is None or len(loads) == len(held):
        store.drop(connection, table.name, held)
        return False
    if not stored.is_table:
        in_place.remove(connection, loads)
        store.forget(connection, loads)
        return False
    provenance.mark_rows(connection, table)
    _require_traceable(connection, table, loads)
    stays = f"coalesce({COLUMN}, 0) not in {ledger.ids(loads)}"
    # It is written anew since DuckDB 1 cannot commit a table that is deleted from and then altered.
    remaining, released = f"from main.{table.name} where {stays}", f"{SUPERSEDED_BY} in {ledger.ids(loads)}"
    if aside := provenance.superseded(connection, table):
        returning = f"{stays} and {released} and {_not_deleted(connection, table, loads)}"
        remaining += f" union all by name select * exclude ({SUPERSEDED_BY}) from {aside} where {returning}"
    store.rewrite(connection, table, _without_emptied_columns(connection, table, remaining))
    if aside:
        connection.execute(f"create or replace table {aside} as from {aside} where {stays} and not {released}")
    store.forget(connection, loads)
    return aside is not None


def _not_deleted(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[Load]) -> str:
    """Return a condition on superseded rows. To delete a row by hand is to delete its earlier versions too."""
    if len(connection.sql(provenance.rows_of(connection, table, loads))) >= sum(load.rows for load in loads):
        return "true"
    with matching.pairs(connection, table, loads) as pairs:
        rows = connection.sql(f"select distinct -1 - old_row from {pairs} where is_replaced and old_row < 0").fetchall()
    return f"rowid in (select unnest({[row for (row,) in rows]}::bigint[]))"


def _without_emptied_columns(connection: duckdb.DuckDBPyConnection, table: InputTable, remaining: str) -> str:
    """A column that is only kept goes with the last of its values, or it would still make groups."""
    others = [name for name in catalog.columns(connection, table.name) if name not in (*table.columns, COLUMN)]
    if not others:
        return remaining
    counts = f"select {', '.join(f'count({identifier(name)})' for name in others)} from"
    before, after = (
        connection.sql(f"{counts} ({rows})").fetchall()[0] for rows in (f"from main.{table.name}", remaining)
    )
    gone = [identifier(name) for name, had, has in zip(others, before, after, strict=True) if had and not has]
    return f"select * exclude ({', '.join(gone)}) from ({remaining})" if gone else remaining


def _require_traceable(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[Load]) -> None:
    if not (old := [load for load in loads if load.rows and load.options is None]):
        return
    if not connection.sql(f"from ({provenance.rows_of(connection, table, old)}) limit 1").fetchall():
        raise CaltrackError(
            f"An earlier release loaded {named(old)}, and its rows cannot be told from the others in {table.name}. "
            "Load what the table should hold with --replace. Nothing was changed."
        )


def _count_others(connection: duckdb.DuckDBPyConnection, table: InputTable, but: list[Load]) -> int:
    if not provenance.superseded(connection, table):
        return 0
    return len(connection.sql(f"from main.{table.name} where coalesce({COLUMN}, 0) not in {ledger.ids(but)}"))


def _find(stored: list[Load], wanted: Wanted, said: LoadSummary) -> list[Load]:
    """A name that was loaded several times means the load that the file now holds, or else the last."""
    given, path = str(wanted), Path(str(wanted))
    by_number = [load for load in stored if str(load.load_id) == given]
    if isinstance(wanted, int) and by_number:
        return by_number
    place = sources.place(path)
    by_name = [load for load in stored if load.path == place] or [load for load in stored if load.source == given]
    inside = [load for load in stored if (load.path or load.source).startswith((place + os.sep, f"{given}/"))]
    digest = sources.digest(path) if path.is_file() and not is_database(path) else None
    by_content = [load for load in stored if digest and load.fingerprint.startswith(digest)]
    by_both = [load for load in by_name if load in by_content]
    if candidates := by_both or by_name or by_content:
        *others, last = sorted(candidates, key=lambda load: load.load_id)
        if others := [load for load in by_name or others if load != last]:
            said.remarks.append(f"{given} was loaded more than once. These stay: {named(others)}.")
        return [last]
    if found := inside or by_number:
        return found
    namesakes = [load for load in stored if Path(load.path or load.source).name == path.name]
    if len(namesakes) == 1 and given == path.name:
        return namesakes
    hint = f" Is it {named(namesakes)}?" if namesakes else ""
    raise CaltrackError(f"No load of {given} is stored.{hint} `caltrack-duck loads` lists them, and a number will do.")

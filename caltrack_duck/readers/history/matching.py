"""Pairs the rows of some loads with the stored rows that are about the same thing."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from caltrack_duck.readers import store
from caltrack_duck.readers.contract import InputTable
from caltrack_duck.readers.history import provenance
from caltrack_duck.readers.history.macros import columns_of, macros, spellings
from caltrack_duck.storage import ledger

_PAIRS = "temp.main.caltrack_pairs"
_ZONES = "temp.main.caltrack_site_zones"


@contextmanager
def pairs(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[ledger.Load]) -> Iterator[str]:
    """Yield a table of pairs, as macros/loads/pairs.sql describes it. A row that is superseded still corrects."""
    rows = f"select rowid as caltrack_row, * from main.{table.name}"
    if aside := provenance.superseded(connection, table):
        rows += f""" union all by name select -1 - rowid as caltrack_row, * from {aside}
            where {provenance.COLUMN} in {ledger.ids(loads)} or {provenance.SUPERSEDED_BY} in {ledger.ids(loads)}"""
    columns, zones = columns_of(connection, rows), store.zones(connection, table)
    connection.execute(
        f"create temp table {_ZONES} as select unnest(?::varchar[]) as {table.key}, unnest(?::varchar[]) as time_zone",
        [list(zones), list(zones.values())],
    )
    given = (f"({rows})", columns, ledger.ids(loads), _ZONES, spellings("fuels"))
    if table.name == "usage":
        found = macros().usage_pairs(*given, spellings("units"))
    else:
        found = macros().keyed_pairs(*given, table, ledger.LOADS)
    connection.execute(f"create temp table {_PAIRS} as {macros().with_batches(found, ledger.LOADS)}")
    yield _PAIRS
    connection.execute(f"drop table {_PAIRS}; drop table {_ZONES}")

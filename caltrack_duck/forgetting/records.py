"""Takes a site out of what is recorded of loads and runs: file names, options, and rows that could not be read."""

import json
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import duckdb

from caltrack_duck.readers import store
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.settlement.inputs import PAST_CHANGES
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.storage.ledger import Load


def as_word(site: str) -> str:
    """Return a pattern for the id within a text, such as a file's name, that suits both Python and DuckDB."""
    return f"(^|[^0-9A-Za-z]){re.escape(site)}($|[^0-9A-Za-z])"


def erase(connection: duckdb.DuckDBPyConnection, site: str, lost: Counter[int]) -> tuple[list[Load], int]:
    """`lost` is how many rows each load lost. Return the loads that held the site, and the count of rejected rows.

    A load that had nothing else goes whole, as its name may be the customer's.
    """
    loads, stored = ledger.read(connection), catalog.listing(connection)
    copied = {name for name in TABLES if TABLES[name].key == "site_id" and name in stored and stored[name].is_table}
    own = [
        load
        for load in loads
        if 0 < load.rows <= lost[load.load_id] or (load.table in copied and (load.options or {}).get("site") == site)
    ]
    store.forget(connection, own)
    for load in (load for load in loads if load not in own):
        cleaned = replace(
            load,
            **{name: _without(site, getattr(load, name)) for name in ("source", "path", "options")},
            rows=load.rows - lost[load.load_id],
            fingerprint=load.fingerprint.removesuffix(f"@{site}"),
            layout=load.layout and [heading for heading in load.layout if heading != squashed(site)],
        )
        if cleaned != load:
            ledger.remove(connection, [load])
            ledger.add(connection, cleaned)
    _erase_from_runs(connection, site, {load.fingerprint for load in own})
    _erase_from_settlements(connection, site, own)
    metadata.write(connection, "folder_options", _without(site, metadata.read(connection, "folder_options")))
    return [load for load in loads if load in own or lost[load.load_id]], _erase_rejected(connection, site)


def _erase_from_runs(connection: duckdb.DuckDBPyConnection, site: str, fingerprints: set[str]) -> None:
    if not ((stored := catalog.find(connection, "runs")) and stored.is_ours):
        return
    for run_id, inputs in connection.sql("select run_id, inputs from main.runs").fetchall():
        kept = [_without(site, load) for load in json.loads(inputs) if load["fingerprint"] not in fingerprints]
        connection.execute("update main.runs set inputs = ? where run_id = ?", [json.dumps(kept), run_id])


def _erase_from_settlements(connection: duckdb.DuckDBPyConnection, site: str, own: list[Load]) -> None:
    """A true-up names the files behind it."""
    names = "|".join([re.escape(site), *(re.escape(load.source) for load in own)])
    without = r"regexp_replace({}, $1, '\1[forgotten]\2', 'g')"
    parameters = [f"(^|[^0-9A-Za-z])(?:{names})($|[^0-9A-Za-z])", site]
    if (stored := catalog.find(connection, "settlement_lines")) and stored.is_ours:
        change = f"loads = if(site_id = $2, null, {without.format('loads')})"
        connection.execute(f"update main.settlement_lines set {change} where loads is not null", parameters)
    if catalog.find(connection, PAST_CHANGES, metadata.SCHEMA):
        table = f"{metadata.SCHEMA}.{PAST_CHANGES}"
        kept = f"select * replace ({without.format('cause')} as cause) from {table}"
        others = "site_id is distinct from $2 and station_id is distinct from $2"
        connection.execute(f"create or replace table {table} as {kept} where {others}", parameters)


def _erase_rejected(connection: duckdb.DuckDBPyConnection, site: str) -> int:
    """Such a row was never parsed, so it is the site's if any of its cells is the id."""
    if not ((stored := catalog.find(connection, store.REJECTED)) and stored.is_ours):
        return 0
    as_cell = rf"""(^|[,;|"'\s]){re.escape(site)}($|[,;|"'\s])"""
    delete = f"delete from main.{store.REJECTED} where regexp_matches(text, ?)"
    [(count,)] = connection.execute(delete, [as_cell]).fetchall()
    for (file,) in connection.sql(f"select distinct file from main.{store.REJECTED}").fetchall():
        connection.execute(f"update main.{store.REJECTED} set file = ? where file = ?", [_without(site, file), file])
    return count


def _without(site: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {_without(site, name): _without(site, each) for name, each in value.items()}
    if isinstance(value, list):
        return [_without(site, each) for each in value]
    return re.sub(as_word(site), r"\1[forgotten]\2", value) if isinstance(value, str) else value

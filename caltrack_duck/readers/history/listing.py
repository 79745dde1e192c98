"""Shows loads to the user."""

from collections.abc import Sequence

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.history import provenance
from caltrack_duck.storage import ledger
from caltrack_duck.storage.ledger import Load

_MOST_NAMED = 5


def named(loads: Sequence[Load]) -> str:
    names = [f"{load.source} (load {load.load_id})" for load in loads[:_MOST_NAMED]]
    return ", ".join([*names, f"and {len(loads) - _MOST_NAMED:,} more"] if len(loads) > _MOST_NAMED else names)


def sized(loads: Sequence[Load]) -> str:
    return f"{counted(sum(load.rows for load in loads), 'row')} from {named(loads)}"


def loads_table(connection: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyRelation:
    import pyarrow as pa

    superseded: dict[int, int] = {}
    for table in TABLES.values():
        if aside := provenance.superseded(connection, table):
            superseded |= connection.sql(f"select {provenance.COLUMN}, count(*) from {aside} group by all").fetchall()
    loads = sorted(ledger.read(connection), key=lambda load: load.load_id)
    columns = {
        "load_id": pa.array([load.load_id for load in loads], pa.int32()),
        "input_table": pa.array([load.table for load in loads], pa.string()),
        "source": pa.array([load.source for load in loads], pa.string()),
        "kind": pa.array([_kind(load) for load in loads], pa.string()),
        "rows": pa.array([load.rows for load in loads], pa.int64()),
        "superseded_rows": pa.array([superseded.get(load.load_id, 0) for load in loads], pa.int64()),
        "loaded_at": pa.array([load.loaded_at for load in loads], pa.timestamp("s", "UTC")),
    }
    return connection.from_arrow(pa.table(columns))


def _kind(load: Load) -> str:
    return "folder" if load.is_from_folder else "corrects" if load.corrects else "adds"

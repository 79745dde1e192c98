"""Brings a file of an earlier format up to date. It happens in the first transaction that changes the file."""

import duckdb

# Format 1 kept four facts of each load, and its order. Null options say that they are not known.
LOADS_OF_FORMAT_1 = """
    select
        input_table, source, fingerprint, rows,
        cast(row_number() over (order by rowid) as integer) as load_id, load_id as batch, false as corrects,
        cast(null as timestamptz) as loaded_at, cast(null as varchar) as path, cast(null as json) as options,
        cast(null as json) as layout
    from caltrack_meta.loads order by load_id"""

# Format 2 kept these beside its records. Its results read them, so they stay until a run replaces those.
RESULTS_OF_FORMAT_2 = ("ct_day_scan", "ct_day_scan__fingerprints", "ct_hourly_fits", "ct_hourly_fits__fingerprints")

# What makes each format of the one before. No input table is rewritten.
# Format 3 adds only tables that are made when they are first needed.
_STEPS = {2: f"create or replace table caltrack_meta.loads as {LOADS_OF_FORMAT_1}"}


def migrate(connection: duckdb.DuckDBPyConnection, version: int) -> None:
    for later, statements in _STEPS.items():
        if later > version:
            connection.execute(statements)

"""Looks through the rows that the fast path took, for what its first rows did not show."""

import duckdb
import numpy as np

from caltrack_duck.readers.cells import row_labels
from caltrack_duck.readers.cells.temperature_headings import HOTTEST
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy import running_totals
from caltrack_duck.readers.selection import Selection

_SAMPLE_ROWS = 50_000
_SAMPLE_SERIES = 20
# The hour that comes twice in autumn is a smaller share than this of any but the shortest file.
_REPEATED_SHARE = 0.002


def is_plain(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> bool:
    """If not, the general reader is needed after all."""
    if context.table.name != "usage":
        return not any(_is_too_hot(connection, rows, scale) for scale in HOTTEST if scale in rows.columns)
    units = rows.distinct(connection, "unit") if "unit" in rows.columns else []
    if not row_labels.are_plain_units(units):
        return False
    meter = [name for name in ("site_id", "fuel", "meter_id") if name in rows.columns]
    times = [name for name in ("start_time", "end_time") if name in rows.columns]
    if context.unused or len(units) > 1:
        key = f"hash({', '.join([*meter, *times])})"
        query = f"select count(*) - count(distinct {key}) > {_REPEATED_SHARE} * count(*) from ({rows.sql})"
        if connection.sql(query).fetchall()[0][0]:
            return False
    running_totals.check(_first_series(connection, rows, meter, times[0]), context)
    return True


def _is_too_hot(connection: duckdb.DuckDBPyConnection, rows: Selection, scale: str) -> bool:
    """Then it may be in tenths of a degree, or in another scale."""
    query = f"select quantile(abs({scale}), 0.9) > {HOTTEST[scale]} from ({rows.sql} limit {_SAMPLE_ROWS})"
    return bool(connection.sql(query).fetchall()[0][0])


def _first_series(
    connection: duckdb.DuckDBPyConnection, rows: Selection, meter: list[str], time: str
) -> list[tuple[str, running_totals.Floats]]:
    name = f"concat_ws(' ', {', '.join(meter)})" if meter else "'the file'"
    sample = connection.sql(f"""
        with sample as (select {name} as name, {time} as time, value from ({rows.sql}) limit {_SAMPLE_ROWS})
        select name, list(value order by time) from sample where value is not null
        group by name order by count(*) desc, name limit {_SAMPLE_SERIES}""").fetchall()
    return [(name, np.array(values)) for name, values in sample]

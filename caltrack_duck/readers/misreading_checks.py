"""Says which columns a load used, and looks over the rows for signs that they were misunderstood all the same."""

import re
from itertools import permutations

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import literal
from caltrack_duck.readers.cells.labels import squashed, words
from caltrack_duck.readers.cells.spellings import DAY
from caltrack_duck.readers.cells.time_headings import STARTS
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.selection import everything

_SAMPLE_ROWS = 5000
_SERIES = ("site_id", "station_id", "fuel", "meter_id")


def warn(connection: duckdb.DuckDBPyConnection, rows: str, context: Context) -> None:
    _say_columns(context)
    sample = f"(from ({rows}) limit {_SAMPLE_ROWS})"
    columns = connection.sql(f"from {sample}").columns
    _check_ids(connection, rows, context)
    names = everything(f"({rows})", ["name"]).distinct(connection, "name") if context.table.name == "covariates" else []
    if twins := [one for one, other in permutations(names[:100], 2) if squashed(one) == squashed(other)]:
        context.warn(f"These count as different variables: {listed(twins)}. If they are one, spell it one way.")
    if context.table.name == "usage" and "end_time" not in columns:
        _check_starts(connection, rows, context)
    if "observed_at" not in columns or not context.unused:
        return
    key = ", ".join([*(name for name in _SERIES if name in columns), "observed_at"])
    query = f"select count(*) >= greatest(2 * count(distinct ({key})), 1) from {sample} where observed_at is not null"
    if connection.execute(query).fetchall()[0][0]:
        context.warn(
            f"Most rows share their time with another. Does one of these columns tell them apart: "
            f"{listed(context.unused)}? Name it, as in --column clock=NAME or --column station_id=NAME."
        )


def _check_ids(connection: duckdb.DuckDBPyConnection, rows: str, context: Context) -> None:
    key, known = context.table.key, context.known
    ids = set(everything(f"({rows})", [key]).distinct(connection, key))
    if any(re.fullmatch(r"\d[.,]\d+E\+\d+", given) for given in ids):
        context.warn("A spreadsheet has rounded ids to the like of 1.2E+11. Export again, with the ids as text.")
    seen: dict[str, str] = {}
    for given in sorted(ids | {*(known.site_zones if key == "site_id" else known.station_ids)}):
        other = seen.setdefault(" ".join(given.replace("\u200b", "").split()), given)
        if other != given and ids & {other, given}:
            context.warn(f"The ids {other!r} and {given!r} differ only in their spaces, and are two. Mend one.")


def _check_starts(connection: duckdb.DuckDBPyConnection, rows: str, context: Context) -> None:
    """Whole days that run from one step past midnight to midnight were most likely stamped by their ends."""
    if context.options.stamps or any(STARTS & set(words(name)) for name, is_used in context.columns.items() if is_used):
        return
    zone = context.time_zone and context.zone
    clock = f"timezone({literal(zone)}, start_time)" if zone else "try_cast(start_time as timestamp)"
    query = f"select min(stamp, 2), max(stamp) from (select distinct epoch({clock}) as stamp from ({rows}))"
    [(first, last)] = connection.execute(query).fetchall()
    if len(first or []) == 2 and last % DAY == 0 and first[0] % DAY == first[1] - first[0] <= 3600:
        raise CaltrackError(
            "Its times run from one step past midnight to midnight, as the ends of whole days' intervals do. "
            f"{context.remedy('stamps', 'end')}, or start if they are starts."
        )


def _say_columns(context: Context) -> None:
    """There is nothing to say of a file that has only our own names."""
    is_ours = context.table.keeps_other_columns or context.columns.keys() <= context.table.columns.keys()
    if context.unused or not is_ours:
        used = [heading for heading, is_used in context.columns.items() if is_used]
        context.note(f"Columns used: {listed(used)}. Left: {listed(context.unused) or 'none'}.")

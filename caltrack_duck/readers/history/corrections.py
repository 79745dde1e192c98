"""Lets corrections supersede stored rows, and reports the clashes that nothing settles."""

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier
from caltrack_duck.readers import store
from caltrack_duck.readers.contract import InputTable, Repeat
from caltrack_duck.readers.history import matching, provenance
from caltrack_duck.readers.history.listing import named
from caltrack_duck.readers.history.macros import macros
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.storage.ledger import Load

_IS_SUPERSEDED = "is_replaced and old_row >= 0 and old_batch < new_batch"
_UNSETTLED = {
    "usage": "A run counts neither version.",
    "projects": "A run takes a site's projects as one, from the earliest start to the latest end.",
    "weather": "A run counts neither version.",
}


def supersede(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[Load], said: LoadSummary) -> None:
    """Put aside the earlier rows that these loads correct. In a list such as sites, every load corrects.

    Decisions are first put in the order of their loads, which a run tells by the order of the rows.
    """
    if table.repeat is Repeat.FOLLOWS and provenance.COLUMN in catalog.columns(connection, table.name):
        store.rewrite(connection, table, macros().in_order_of_loads(f"main.{table.name}", ledger.LOADS))
    loads = [load for load in loads if load.corrects or (table.repeat is Repeat.REPLACES and not load.is_from_folder)]
    if not loads or provenance.COLUMN not in catalog.columns(connection, table.name):
        return
    with matching.pairs(connection, table, loads) as pairs:
        _refuse_unclear_meters(connection, pairs)
        chosen = f"(select old_row, min(new_load) as new_load from {pairs} where {_IS_SUPERSEDED} group by old_row)"
        counts = dict(connection.sql(f"select new_load, count(*) from {chosen} group by all").fetchall())
        remarks = connection.sql(macros().correction_remarks(pairs, _IS_SUPERSEDED, table)).fetchall()
        said.remarks.extend(remark for (remark,) in remarks)
        if counts:
            _put_aside(connection, table, chosen)
    for load in loads:
        if rows := counts.get(load.load_id):
            said.notes.append(f"{table.name}: {named([load])} supersedes {counted(rows, 'stored row')}.")
        elif load.corrects:
            said.notes.append(f"{table.name}: {named([load])} supersedes no stored row, so its rows are only added.")


def _put_aside(connection: duckdb.DuckDBPyConnection, table: InputTable, chosen: str) -> None:
    earlier = f"from {aside} union all by name" if (aside := provenance.superseded(connection, table)) else ""
    connection.execute(f"""
        create or replace table {identifier(metadata.SCHEMA, store.superseded(table.name))} as {earlier} (
            select stored.*, chosen.new_load as {provenance.SUPERSEDED_BY} from main.{table.name} as stored
            join {chosen} as chosen on stored.rowid = chosen.old_row order by stored.rowid
        );
        delete from main.{table.name} where rowid in (select old_row from {chosen})""")


def _refuse_unclear_meters(connection: duckdb.DuckDBPyConnection, pairs: str) -> None:
    query = f"""select any_value(subject), min(old_meter_id), max(old_meter_id) from {pairs} where {_IS_SUPERSEDED}
        group by new_row having min(old_meter_id) != max(old_meter_id) order by all limit 1"""
    for site, one, other in connection.sql(query).fetchall():
        raise CaltrackError(
            f"A correction for site {site} has no meter_id, and could be for meter {one} or {other}. "
            "Add that column. Nothing was changed."
        )


def clashes(connection: duckdb.DuckDBPyConnection, table: InputTable, loads: list[Load]) -> list[str]:
    """Return a warning for each of these loads whose rows disagree with others that are in force."""
    if table.repeat is not Repeat.CLASHES or not loads:
        return []
    stored = {load.load_id: load for load in ledger.read(connection, table.name)}
    with matching.pairs(connection, table, loads) as pairs:
        found = connection.sql(f"""
            select
                new_load, count(distinct new_row), count(distinct subject), min(subject),
                arg_min(old_date, (subject, old_date)), list(distinct old_load order by old_load)
            from (
                from {pairs} where least(new_row, old_row) >= 0
                qualify not bool_or(is_same) over (partition by new_row)
            )
            where is_clash and (old_load < new_load or old_load not in {ledger.ids(loads)} or old_load is null)
            group by new_load order by new_load""").fetchall()
    warnings, noun = [], table.key.removesuffix("_id")
    for load_id, rows, subjects, first, date, other_ids in found:
        load, others = stored[load_id], [stored[other] for other in other_ids if other in stored]
        is_changed = load.path is not None and any(other.path == load.path for other in others)
        warnings.append(
            f"{load.source}: {counted(rows, 'row')} of {counted(subjects, noun)} "
            f"{'clashes' if rows == 1 else 'clash'} with {named(others) or 'stored rows'}, "
            f"such as {first}{f' on {date}' if date else ''}. {_UNSETTLED.get(table.name, 'Both are stored.')} "
            "If the new rows are right, load the file again with --corrects"
            + (", or with --reread if it replaces the file of that name." if is_changed else ".")
        )
    return warnings

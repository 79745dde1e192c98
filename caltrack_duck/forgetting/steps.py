"""Erases a site from the tables, makes the results anew, and says what was out of reach."""

from collections.abc import Callable
from pathlib import Path

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError
from caltrack_duck.forgetting import records, tables
from caltrack_duck.readers import in_place
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.storage import catalog, metadata
from caltrack_duck.storage.connection import transaction

_MOST_NAMED = 10


def forget(connection: duckdb.DuckDBPyConnection, site: str, run: Callable[[], object]) -> LoadSummary | None:
    """`run` builds the results with the last settings. Return None, with nothing changed, if no table has the site."""
    holding, said = tables.holding(connection, site), LoadSummary([])
    is_on_spark = metadata.read(connection, metadata.RESULTS_FOLDER) is not None
    with transaction(connection):
        lost = tables.erase_inputs(connection, site)
        loads, rejected = records.erase(connection, site, lost)
        if not (tables.erase_others(connection, site) or holding or lost or loads or rejected):
            return None
        own_models = tables.drop_results(connection)
    said.notes.append(f"Erased site {site}: {counted(lost.total() + rejected, 'row')} of the inputs, and its results.")
    holding = tables.holding(connection, site)
    if files := sorted({load.path for load in loads if load.path}):
        said.remarks.append(f"These files were loaded, and a load or a run from them brings it back: {_listed(files)}.")
    said.remarks.extend(_out_of_reach(connection, site, holding, is_on_spark=is_on_spark))
    if catalog.find(connection, "runs"):
        try:
            if holding or is_on_spark:
                raise CaltrackError("The inputs still have the site." if holding else "They were made on Spark.")
            run()
            said.notes.append("The results were made anew from the stored inputs, with the last run's settings.")
        except CaltrackError as error:
            cause = str(error).removesuffix(" Nothing was changed.")
            said.remarks.append(
                f"All results were removed, as the totals held the site. {cause} Run with --same-settings."
            )
    if dropped := [name for name in own_models if not catalog.find(connection, name)]:
        said.remarks.append(f"Dropped {_listed(dropped)}, which your models made. Run with --models to make them anew.")
    said.notes.append("Exports, reports, evidence folders and copies of the database are out of reach.")
    return said


def _out_of_reach(
    connection: duckdb.DuckDBPyConnection, site: str, holding: list[str], *, is_on_spark: bool
) -> list[str]:
    remarks, stored = [], catalog.listing(connection)
    for name in holding:
        if stored[name].is_ours:
            files = [str(path) for _, paths in in_place.stored_groups(connection) for path in paths]
            where = f"The usage is read in place, from {_listed(files)}"
        else:
            where = f"The {name} are in a table or view of your own"
        remarks.append(f"{where}, which is never changed. Remove the site there, and forget it again.")
    if columns := tables.mentions(connection, records.as_word(site)):
        remarks.append(
            f"Its id still stands in {_listed(columns)}. If that is the site, remove it and forget it again."
        )
    if (evidence := stored.get("settlement_evidence")) and evidence.is_ours:
        folders = connection.sql("select distinct folder from main.settlement_evidence order by 1").fetchall()
        named = _listed([folder for (folder,) in folders])
        remarks += [f"The evidence of settlements may hold it, and is never changed: {named}."] if folders else []
    [(path,)] = connection.sql(
        "select path from duckdb_databases() where database_name = current_database()"
    ).fetchall()
    if is_on_spark or Path(f"{path}.results").is_dir():
        remarks.append(f"Runs on Spark left their results in {path}.results, or the folder that you gave. Delete it.")
    return remarks


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + (f" and {rest:,} more" if (rest := len(names[_MOST_NAMED:])) else "")

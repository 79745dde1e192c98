"""The three ways to give inputs: a folder, one building, or tables by name."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.readers import folder as input_folder
from caltrack_duck.readers import loading
from caltrack_duck.readers.building import Building, load_building
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.history.succession import Mode
from caltrack_duck.readers.options import OPTION_NAMES
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.storage import catalog, ledger

Inputs = str | os.PathLike[str] | Building


def load(
    connection: duckdb.DuckDBPyConnection,
    inputs: Inputs | None,
    given: Mapping[str, Any],
    *,
    replace: bool = False,
    in_place: bool = False,
    corrects: bool = False,
    reread: bool = False,
    config: Path | None = None,
) -> LoadSummary:
    """`given` holds tables and reading options, by name. They override those of the caltrack.toml `config`."""
    input_folder.read_settings(config)
    known = [*TABLES, *OPTION_NAMES]
    for name in given.keys() - known:
        raise CaltrackError(
            f"There is no input table or reading option {name}.{suggest(name, known)} The tables: {', '.join(TABLES)}."
        )
    tables = {name: value for name, value in given.items() if name in TABLES and value is not None}
    options = {name: value for name, value in given.items() if name in OPTION_NAMES}
    if (corrects or reread) and (replace or inputs is not None):
        flag = "--corrects" if corrects else "--reread"
        raise CaltrackError(f"{flag} is for files that are added to a table. It cannot go with --replace or a folder.")
    if isinstance(inputs, Building):
        if given:
            raise CaltrackError("A Building holds its own tables and options. Give them there.")
        return load_building(connection, inputs, config, in_place=in_place)
    if inputs is None:
        if not tables:
            raise CaltrackError('There is nothing to load. Give a folder, or a table, as in usage="usage.csv".')
        per_table = {name: input_folder.read_options(name, config).updated(options) for name in tables}
        mode = Mode.REPLACE if replace else Mode.REREAD if reread else Mode.ADD
        return loading.load(connection, tables, per_table, mode, in_place=in_place, corrects=corrects)
    if not isinstance(inputs, str | os.PathLike):
        raise CaltrackError(f"Name the table that the {type(inputs).__name__} is for, as in usage=...")
    folder = Path(inputs)
    tables = input_folder.table_paths(folder) | tables
    unread = input_folder.unread_files(folder)
    # Only a run knows if it needs projects.
    for name in (name for name, table in TABLES.items() if name not in (*tables, "projects") and not table.is_optional):
        stored = catalog.find(connection, name)
        # A table of the user's own, or one that `load` filled, stands in for one that the folder lacks.
        if stored is None or (stored.is_ours and all(load.is_from_folder for load in ledger.read(connection, name))):
            cause = f"{folder} has no {name} file. Add {name}.csv, {name}.parquet or a folder {name}/."
            raise CaltrackError(" ".join([cause, *unread]))
    own = input_folder.settings_file(folder)
    per_table = {name: input_folder.read_options(name, own, config).updated(options) for name in tables}
    said = loading.replace_all(connection, tables, per_table, input_folder.read_settings(own), in_place=in_place)
    said.remarks.extend(unread)
    return said

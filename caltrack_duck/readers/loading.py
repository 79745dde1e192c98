"""Loads files and frames into the input tables, inside the caller's transaction."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import in_place as in_place_usage
from caltrack_duck.readers import sources, store
from caltrack_duck.readers.contract import TABLES, Repeat
from caltrack_duck.readers.history import changes, corrections, remembering
from caltrack_duck.readers.history.listing import named, sized
from caltrack_duck.readers.history.succession import Mode, Succession
from caltrack_duck.readers.loader import Loader
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.storage.ledger import Load

Items = list[Path | sources.Frame]


def replace_all(
    connection: duckdb.DuckDBPyConnection,
    tables: Mapping[str, Any],
    options: Mapping[str, ReadOptions],
    settings: Mapping[str, Any],
    *,
    in_place: bool,
    is_whole: bool = False,
) -> LoadSummary:
    """Put these tables and settings in the place of the last folder's. Unless `is_whole`, what `load` added stays."""
    mode = Mode.WHOLE if is_whole else Mode.FOLDER
    said, loaded = LoadSummary([]), {load.table for load in ledger.read(connection)}
    for name in [name for name in TABLES if name in loaded and name not in tables]:
        if (stored := catalog.find(connection, name)) and stored.is_ours:
            succession = Succession(connection, TABLES[name], mode, corrects=False)
            leaving = [load for load in succession.held if load.is_from_folder or is_whole]
            succession.take_back(leaving, but_noting=leaving)
            corrections.supersede(connection, succession.table, succession.held, LoadSummary([]))
            _tell_of_others(succession, said)
    metadata.write(connection, "folder_settings", settings)
    load(connection, tables, options, mode, in_place=in_place, said=said)
    remembering.remember(connection, options)
    return said


def load(
    connection: duckdb.DuckDBPyConnection,
    tables: Mapping[str, Any],
    options: Mapping[str, ReadOptions],
    mode: Mode,
    *,
    in_place: bool = False,
    corrects: bool = False,
    said: LoadSummary | None = None,
) -> LoadSummary:
    said = said or LoadSummary([])
    # Sites and stations come first, since they can say whose readings a file holds.
    for name in sorted((name for name in TABLES if name in tables), key=lambda name: name not in ("sites", "stations")):
        is_linked = in_place and name == "usage"
        # Opened before anything is dropped, since a relation may read the table that it replaces.
        with sources.opened(connection, name, tables[name], options[name].table) as items:
            succession = Succession(connection, TABLES[name], mode, corrects=corrects)
            _clear_for(connection, succession, items, is_linked=is_linked, corrects=corrects)
            loader = Loader(connection, succession, options[name])
            said.files.extend(loader.link(items) if is_linked else loader.copy(items))
        if is_linked:
            in_place_usage.watch(connection, tables[name], items, options[name])
        changes.note(connection, succession.table, succession.changed, "load")
        _tell_of_others(succession, said)
        # A table's first files are left to the run, which reads them all anyway and reports what clashes.
        if succession.new and len({load.batch for load in succession.held}) > 1 and not is_linked:
            _settle(connection, succession, said)
    return said


def catch_up(connection: duckdb.DuckDBPyConnection, said: LoadSummary) -> None:
    """Add to usage that is read in place the files that have come into its folders, or taken others' places there."""
    for files, options in in_place_usage.arrivals(connection):
        succession = Succession(connection, TABLES["usage"], Mode.ADD, corrects=False)
        folders = {file.resolve().parent for file in files}
        paths = [(each, Path(each.path or each.source)) for each in succession.held]
        if gone := [each for each, path in paths if path.parent in folders and not path.exists()]:
            succession.take_back(gone, but_noting=gone)
            said.remarks.append(f"New files have taken the place of {sized(gone)}.")
        load(connection, {"usage": files}, {"usage": options}, Mode.ADD, in_place=True, said=said)


def _clear_for(
    connection: duckdb.DuckDBPyConnection, succession: Succession, items: Items, *, is_linked: bool, corrects: bool
) -> None:
    """Take back the loads that go whatever the files hold."""
    name, mode, held = succession.table.name, succession.mode, succession.held
    stored = catalog.require_ours(connection, name)
    is_other_kind = stored is not None and stored.is_table == is_linked
    if corrects and (is_linked or is_other_kind):
        raise CaltrackError(
            "Usage that stays in its Parquet files cannot be superseded. Give the corrected rows a column "
            "revised_at, and load them with --in-place and without --corrects."
        )
    if is_other_kind and mode in (Mode.ADD, Mode.REREAD):
        raise CaltrackError(
            "The database holds its own copy of the usage. Load this without --in-place, or empty it with --replace."
            if is_linked
            else "The stored usage is a view of files. Add to it with --in-place, or empty it with --replace."
        )
    of_folder = [load for load in held if load.is_from_folder]
    if stored and mode in (Mode.ADD, Mode.REREAD):
        return
    keeps_others = (of_folder or succession.table.repeat is Repeat.FOLLOWS) and not is_other_kind
    leaving = of_folder if stored and mode is Mode.FOLDER and keeps_others else list(held)
    paths = {sources.place(item) for item in items if isinstance(item, Path)}
    succession.take_back(leaving, but_noting=[load for load in leaving if not _is_among(load, paths)])
    if stored and not succession.held:
        store.drop(connection, name, [])


def _is_among(load: Load, paths: set[str]) -> bool:
    """A member of an archive has a path below the archive's."""
    place = Path(load.path or sources.place(Path(load.source)))
    return any(str(each) in paths for each in (place, *place.parents))


def _tell_of_others(succession: Succession, said: LoadSummary) -> None:
    """Name the loads that a command dropped or kept, unasked."""
    name, new = succession.table.name, succession.new
    paths, fingerprints = {load.path for load in new if load.path}, {load.fingerprint for load in new}
    dropped = [load for load in succession.gone if load.fingerprint not in fingerprints and not _is_among(load, paths)]
    if succession.mode is Mode.REPLACE and dropped:
        said.notes.append(f"{name}: --replace removed {sized(dropped)}.")
    if succession.mode is Mode.REREAD and succession.gone:
        said.notes.append(f"{name}: took back {sized(succession.gone)}, to read anew.")
    for load in succession.changed if succession.table.repeat is Repeat.FOLLOWS else []:
        if later := [other for other in succession.held if other.batch > load.batch]:
            said.remarks.append(
                f"The decisions of {named(later)} still count as later than those of {load.source}. "
                "To overrule one, add the new decision with `load`."
            )
    if not succession.is_folder:
        return
    if dropped := [load for load in dropped if not load.is_from_folder]:
        said.remarks.append(
            f"The new {name} takes the place of what `load` stored: {sized(dropped)}. To keep a file, load it again."
        )
    if kept := [load for load in succession.held if load not in new]:
        said.notes.append(f"{name}: kept what `load` added: {sized(kept)}. `unload` takes a file back.")


def _settle(connection: duckdb.DuckDBPyConnection, succession: Succession, said: LoadSummary) -> None:
    """Weigh a table's loads against each other."""
    table, held = succession.table, succession.held
    # Rows that came back, or that took an earlier place, are open to every correction.
    corrections.supersede(connection, table, held if succession.gone else succession.new, said)
    doubted = [load for load in held if not load.is_from_folder] if succession.is_folder else succession.new
    if table.name == "usage" and not succession.is_folder:
        said.remarks.extend(remembering.check_units(connection, succession.new))
    if len(doubted) > 1 or not all(load.corrects and not succession.gone for load in doubted):
        said.remarks.extend(corrections.clashes(connection, table, doubted))

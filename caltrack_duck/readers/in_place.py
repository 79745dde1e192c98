"""Usage that stays in its Parquet files, behind a view."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import file_literal, parquet_source
from caltrack_duck.readers import direct, labelling
from caltrack_duck.readers.cells import headings
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.unpacking import kind_of
from caltrack_duck.readers.folder import files_in
from caltrack_duck.readers.history import remembering
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.readers.selection import Selection
from caltrack_duck.readers.sources import place
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.storage.ledger import Load

_PARTS, _WATCHED = "usage_in_place", "usage_watched"


def select(connection: duckdb.DuckDBPyConnection, path: Path, context: Context) -> Selection:
    if kind_of(path) != "parquet":
        raise CaltrackError("Only Parquet files can be read in place, or on Spark. Convert it, or load it as a copy.")
    context.format, source = "Parquet, in place", parquet_source(path)
    if rows := direct.select(connection, source, context):
        return labelling.label(connection, rows, context)
    roles = headings.assign(context.table, connection.sql(f"from {source}").columns, context.options.columns)
    if headings.missing(roles, context):
        raise CaltrackError(headings.refusal([roles], context))
    raise CaltrackError(
        "Its rows need more than renaming, so it cannot be read where it lies. Load it into the database, or give "
        "it one column of values, and start times that are instants or on each site's clock."
    )


def fingerprint(path: Path) -> str:
    """A file that is changed later is still the same part of the view."""
    return hashlib.sha256(bytes(path.resolve())).hexdigest()


def row_count(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    """Only the file's footer is read."""
    return connection.sql(f"select num_rows from parquet_file_metadata({file_literal(path)})").fetchall()[0][0]


def stored_groups(connection: duckdb.DuckDBPyConnection) -> list[tuple[Selection, list[Path]]]:
    """Return the files behind the view, in its order. Each group's selection still needs its source."""
    stored = metadata.read(connection, _PARTS)
    return [(Selection("", columns, condition), list(map(Path, paths))) for columns, condition, paths in stored]


def watch(connection: duckdb.DuckDBPyConnection, given: Any, items: list[Any], options: ReadOptions) -> None:
    """Remember the folders and patterns among what was loaded, and the files that each had."""
    watched, read = metadata.read(connection, _WATCHED) or {}, {item.absolute() for item in items}
    for root in (Path(each).absolute() for each in (given if isinstance(given, list | tuple) else [given])):
        if not root.is_file():
            watched[str(root)] = remembering.given(options), [str(file) for file in files_in(root) if file in read]
    metadata.write(connection, _WATCHED, watched)


def arrivals(connection: duckdb.DuckDBPyConnection) -> Iterator[tuple[list[Path], ReadOptions]]:
    """Yield each such folder's new files. An unloaded file is not new, and a wholly unloaded folder has none."""
    if not (stored := catalog.find(connection, "usage")) or stored.is_table or not stored.is_ours:
        return
    held, watched = {load.path for load in ledger.read(connection, "usage")}, metadata.read(connection, _WATCHED) or {}
    for root, (options, seen) in watched.items():
        if held & {place(Path(file)) for file in seen} and (new := {*map(str, files_in(Path(root)))} - {*seen}):
            seen += new
            metadata.write(connection, _WATCHED, watched)
            yield sorted(map(Path, new)), ReadOptions().updated(options)


def files(connection: duckdb.DuckDBPyConnection) -> list[Path]:
    """Return the files behind the view, and any others that its folders now have."""
    watched = [file for root in metadata.read(connection, _WATCHED) or {} for file in files_in(Path(root))]
    return [*(path for _, paths in stored_groups(connection) for path in paths), *watched]


def extend(connection: duckdb.DuckDBPyConnection, parts: list[tuple[Path, Selection]]) -> None:
    """Add files to the view. Those that are alike share one scan."""
    alike: dict[tuple[str, str], tuple[Selection, list[Path]]] = {}
    for path, rows in parts:
        types = str(connection.sql(f"from {rows.source}").description)
        alike.setdefault((replace(rows, source="").sql, types), (rows, []))[1].append(path)
    stored = stored_groups(connection) if catalog.find(connection, "usage") else []
    _store_view(connection, [*stored, *alike.values()])


def remove(connection: duckdb.DuckDBPyConnection, loads: list[Load]) -> None:
    """Take files out of the view. Others must remain."""
    groups = stored_groups(connection)
    for load in loads:
        places = [(paths, at) for _, paths in groups for at in paths if load.fingerprint.startswith(fingerprint(at))]
        if len(places) != 1:
            raise CaltrackError(f"{load.source} cannot be told from the other files of the view. Give --replace.")
        places[0][0].remove(places[0][1])
    _store_view(connection, [(rows, paths) for rows, paths in groups if paths])


def _store_view(connection: duckdb.DuckDBPyConnection, groups: list[tuple[Selection, list[Path]]]) -> None:
    selects = [replace(rows, source=parquet_source(*paths)).sql for rows, paths in groups]
    seen: dict[str, str] = {}
    for query in selects:
        for name, dtype, *_ in connection.sql(query).description:
            if seen.setdefault(name, str(dtype)) != str(dtype):
                raise CaltrackError(f"Only some files' {name} has a time zone. Load them without --in-place.")
    stored = [(rows.columns, rows.condition, [str(path.absolute()) for path in paths]) for rows, paths in groups]
    metadata.write(connection, _PARTS, stored)
    connection.execute(f"create or replace view main.usage as {' union all by name '.join(selects)}")
    catalog.mark_ours(connection, "usage", kind="view")

"""Reads the files and frames given for one table, and stores each as a load."""

import hashlib
import json
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.readers import entries, in_place, labelling, misreading_checks, reading, sources, store
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import InputTable, Repeat
from caltrack_duck.readers.files.unpacking import unpack
from caltrack_duck.readers.history import provenance, remembering
from caltrack_duck.readers.history.succession import Succession
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.readers.selection import STAGED, Selection
from caltrack_duck.readers.summary import LoadedFile, describe
from caltrack_duck.storage import catalog
from caltrack_duck.storage.ledger import Load

# A file's column of one of these names would hide the number of a row's load, or of the row.
_OUR_OWN = (provenance.COLUMN, "rowid")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name on whatever goes wrong inside."""
    try:
        yield
    except CaltrackError as error:
        raise error if str(error).startswith(name) else CaltrackError(f"{name}: {error}") from None
    except (duckdb.Error, OSError) as error:
        raise CaltrackError(f"{name} cannot be loaded: {first_line(error)} Is it cut short or damaged?") from error


@dataclass(frozen=True)
class _Source:
    name: str
    path: str | None
    digest: Callable[[], str]
    read: Callable[[Context], Selection]


class Loader:
    def __init__(self, connection: duckdb.DuckDBPyConnection, succession: Succession, options: ReadOptions) -> None:
        self._connection, self._succession, self._options = connection, succession, options
        self._table: InputTable = succession.table
        self._known = store.known(connection, self._table)
        self._folder = None if succession.is_folder else remembering.FolderOptions(connection, self._table, options)
        self._tried = [self._folder.options, options] if self._folder and self._folder.options != options else [options]

    def copy(self, items: list[Path | sources.Frame]) -> list[LoadedFile]:
        files = []
        for item in items:
            if isinstance(item, sources.Frame):
                files.append(self._copy(item.name, item.path, item))
                continue
            with naming(str(item)):
                place = sources.place(item)
                files += [self._copy(file.name, place + file.name[len(str(item)) :], file) for file in unpack(item)]
        return files

    def link(self, items: list[Path | sources.Frame]) -> list[LoadedFile]:
        files, parts = [], []
        for item in items:
            if not isinstance(item, Path):
                raise CaltrackError(f"{item.name}: Only Parquet files can be read in place. Load it without.")
            with naming(str(item)):
                file, rows = self._link(item)
            files.append(file)
            parts += [(item, rows)] if rows else []
        in_place.extend(self._connection, parts)
        return files

    def _link(self, path: Path) -> tuple[LoadedFile, Selection | None]:
        connection = self._connection
        source = _Source(
            str(path),
            sources.place(path),
            lambda: in_place.fingerprint(path),
            lambda context: in_place.select(connection, path, context),
        )
        if not self._make_way(source):
            return LoadedFile(self._table.name, source.name, is_new=False), None
        rows, context = self._read(source)
        # Its span and total would take a pass over all of it, which on Spark the driver must not make.
        file = LoadedFile(self._table.name, source.name, context.format, rows=in_place.row_count(connection, path))
        file = replace(file, notes=context.notes, warnings=context.warnings)
        return self._recorded(file, self._load(source, context), context), rows

    def _copy(self, name: str, path: str | None, item: Any) -> LoadedFile:
        connection, is_frame = self._connection, isinstance(item, sources.Frame)

        def read(context: Context) -> Selection:
            if is_frame:
                rows = reading.read_relation(connection, item.source, item.kind, context)
            else:
                rows = reading.read_file(connection, item, context)
                context.format += "".join(f", {wrapper}ped" for wrapper in reversed(item.wrappers))
            own = {name: column for name, column in rows.columns.items() if name.lower() not in _OUR_OWN}
            return labelling.label(
                connection, entries.checked(connection, replace(rows, columns=own), context), context
            )

        with naming(name), ThreadPoolExecutor(1) as background:
            digest = background.submit(lambda: item.fingerprint if is_frame else sources.digest(item.path))
            source = _Source(name, path, digest.result, read)
            if not self._make_way(source):
                return LoadedFile(self._table.name, name, is_new=False)
            rows, context = self._read(source)
            if catalog.columns(connection, self._table.name):
                load, stored = self._load(source, context), rows.sql
                provenance.mark_rows(connection, self._table)
                store.append(connection, self._table, rows.having(provenance.COLUMN, str(load.load_id)).sql)
            else:
                store.create(connection, self._table, rows)
                load, stored = self._load(source, context), f"from main.{self._table.name}"
            misreading_checks.warn(connection, stored, context)
            file = self._recorded(describe(connection, stored, context), load, context)
            self._release()
            return file

    def _make_way(self, source: _Source) -> bool:
        # A table's first file cannot be a repeat, so it is read while it is hashed.
        contexts = [self._context(source, options) for options in self._tried if self._succession.held]
        return self._succession.make_way(source.path, [_qualified(source.digest(), each) for each in contexts])

    def _read(self, source: _Source) -> tuple[Selection, Context]:
        """Use the folder's options if the file turns out to be like the folder's."""
        if self._folder and len(self._tried) > 1:
            context = self._context(source, self._folder.options)
            try:
                rows = source.read(context)
            except CaltrackError:
                if self._folder.suit(context):
                    raise
            else:
                if self._folder.suit(context):
                    self._folder.note(context)
                    return rows, context
            self._release()
        context = self._context(source, self._options)
        rows = source.read(context)
        if self._folder:
            self._folder.check(context, rows.columns, self._succession.held)
        return rows, context

    def _load(self, source: _Source, context: Context) -> Load:
        fingerprint, options = _qualified(source.digest(), context), remembering.given(context.options)
        now, layout = datetime.now(UTC).replace(microsecond=0), remembering.layout(context)
        unnumbered = Load(self._table.name, source.name, fingerprint, 0, 0, 0, False, now, source.path, options, layout)
        return self._succession.number(unnumbered)

    def _recorded(self, file: LoadedFile, load: Load, context: Context) -> LoadedFile:
        load = replace(load, rows=file.rows)
        store.record(self._connection, load, context)
        self._succession.hold(load)
        return file if file.rows else replace(file, warnings=[*file.warnings, "It has no rows to store."])

    def _context(self, source: _Source, options: ReadOptions) -> Context:
        return Context(self._table, options, source.name, self._known)

    def _release(self) -> None:
        self._connection.execute(f"drop table if exists {STAGED}")
        self._connection.unregister(reading.PARSED)


def _qualified(fingerprint: str, context: Context) -> str:
    """The same bytes are other rows when they are given for another site, fuel or sheet."""
    names = ["site" if context.table.key == "site_id" else "station", "sheet", "fuel", "columns", "treat"]
    names += ["time_zone"] if context.table.repeat is Repeat.REPLACES else []
    said = {name: value for name in names if (value := getattr(context.options, name))} | labelling.partitions(context)
    suffix = hashlib.sha256(json.dumps(said, sort_keys=True).encode()).hexdigest()[:12]
    named = labelling.namesake(context)
    return fingerprint + (f":{suffix}" if said else "") + (f"@{named}" if named else "")

"""Decides, for one table, which stored loads give way to those that a command brings."""

from dataclasses import replace
from enum import Enum, auto

import duckdb

from caltrack_duck.readers.contract import InputTable, Repeat
from caltrack_duck.readers.history import changes, unloading
from caltrack_duck.storage import ledger
from caltrack_duck.storage.ledger import Load


class Mode(Enum):
    ADD = auto()
    REREAD = auto()
    REPLACE = auto()
    FOLDER = auto()
    WHOLE = auto()  # a folder that keeps nothing, as one building's files are


class Succession:
    def __init__(self, connection: duckdb.DuckDBPyConnection, table: InputTable, mode: Mode, *, corrects: bool) -> None:
        self._connection, self.table, self.mode, self._corrects = connection, table, mode, corrects
        self.is_folder = mode in (Mode.FOLDER, Mode.WHOLE)
        self.held = ledger.read(connection, table.name)
        self.gone: list[Load] = []
        self.new: list[Load] = []
        self._first_id = self._next_id = ledger.last_id(connection) + 1
        self._predecessor: Load | None = None

    @property
    def changed(self) -> list[Load]:
        """The new loads, less those of a folder's files that are as they were."""
        return [load for load in self.new if load.load_id >= self._first_id]

    def take_back(self, loads: list[Load], *, but_noting: list[Load]) -> None:
        """Only `but_noting` count as unloaded. The others are about to be loaded again."""
        if loads:
            changes.note(self._connection, self.table, but_noting, "unload")
            unloading.take_back(self._connection, self.table, loads)
            self.held = [load for load in self.held if load not in loads]
            self.gone += loads

    def make_way(self, path: str | None, fingerprints: list[str]) -> bool:
        """Return whether a file with one of these fingerprints is to be read."""
        # The site that a file is named after may have come since it was loaded.
        known = {*fingerprints, *(fingerprint.partition("@")[0] for fingerprint in fingerprints)}
        same = [load for load in self.held if load.fingerprint in known]
        self._predecessor = None
        if any(load in self.new for load in same):
            return False
        if self.mode in (Mode.REREAD, Mode.FOLDER):
            namesakes = [load for load in self.held if path and load.path == path and load not in self.new]
            earlier = same or namesakes[-1:]
            self._predecessor = earlier[-1] if earlier else None
            self.take_back(earlier, but_noting=[] if same else earlier)
        elif same:
            # An older list of sites, decision or correction may be loaded again to undo a newer one.
            is_last = same[-1] == self.held[-1]
            asks_more = self._corrects and self.table.repeat is not Repeat.REPLACES
            is_settled = not asks_more and (is_last or self.table.repeat is Repeat.CLASHES)
            if is_settled or (is_last and same[-1].corrects):
                return False
            self.take_back(same, but_noting=[])
        return True

    def number(self, load: Load) -> Load:
        """A file that is read anew keeps its place among the corrections, and a folder's file its number too."""
        before = self._predecessor
        batch, corrects = ledger.FOLDER_BATCH if self.is_folder else self._first_id, self._corrects
        keeps_place = self.mode is Mode.REREAD or self.table.repeat is Repeat.FOLLOWS
        if before and (before.corrects or keeps_place) and not corrects:
            batch, corrects = before.batch, before.corrects
        load = replace(load, batch=batch, corrects=corrects)
        for gone in self.gone if self.is_folder else []:
            is_free = all(gone.load_id != other.load_id for other in self.new)
            if is_free and gone.fingerprint == load.fingerprint and gone.options in (load.options, None):
                return replace(load, load_id=gone.load_id, loaded_at=gone.loaded_at or load.loaded_at)
        self._next_id += 1
        return replace(load, load_id=self._next_id - 1)

    def hold(self, load: Load) -> None:
        self.held.append(load)
        self.new.append(load)

"""A folder's reading options hold for the files like its own that `load` adds later."""

from collections.abc import Mapping
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import InputTable
from caltrack_duck.readers.history import provenance
from caltrack_duck.readers.history.listing import named
from caltrack_duck.readers.history.macros import columns_of, macros, spellings
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.storage import ledger, metadata
from caltrack_duck.storage.ledger import Load

_PROPERTY = "folder_options"
_OF_ONE_FILE = ("site", "station")
# Without one of these a file still loads, and means something else.
_WEIGHTY = ("unit", "time_zone", "stamps", "cumulative", "therm_factor", "scale")


def given(options: ReadOptions) -> dict[str, Any]:
    return {name: value for name, value in vars(options).items() if value is not None and value != {}}


def layout(context: Context) -> list[str]:
    return sorted({squashed(heading) for heading in context.header} - {""}) or [context.format.partition(",")[0]]


def remember(connection: duckdb.DuckDBPyConnection, options: Mapping[str, ReadOptions]) -> None:
    """Call it when a folder has been loaded with these options for each table."""
    remembered = {}
    for table, each in options.items():
        if said := {name: value for name, value in given(each).items() if name not in _OF_ONE_FILE}:
            layouts = {tuple(load.layout or ()) for load in ledger.read(connection, table) if load.is_from_folder}
            remembered[table] = {"options": said, "layouts": sorted(layouts)}
    metadata.write(connection, _PROPERTY, remembered)


class FolderOptions:
    """How one table's files have been read so far."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, table: InputTable, options: ReadOptions) -> None:
        folder = (metadata.read(connection, _PROPERTY) or {}).get(table.name, {"options": {}, "layouts": []})
        self._layouts, self._given = folder["layouts"], given(options)
        self.options = ReadOptions().updated(folder["options"]).updated(self._given)
        self._added = {name: value for name, value in given(self.options).items() if self._given.get(name) != value}

    def suit(self, context: Context) -> bool:
        """Whether the file has all the headings of one of the folder's."""
        return any(set(each) <= set(layout(context)) for each in self._layouts)

    def note(self, context: Context) -> None:
        context.note(f"Read as the folder's caltrack.toml said: {_spelt(self._added)}.")

    def check(self, context: Context, columns: Mapping[str, str], earlier: list[Load]) -> None:
        """Look over a file that was read with only the options given for it."""
        if "unit" in self._added and context.table.name == "usage" and "unit" not in columns:
            raise CaltrackError(
                f"It does not say its unit, and is not laid out like the folder's files, which were in "
                f"{self._added['unit']}. Give --unit {self._added['unit']}, or the unit that it has."
            )
        alike = [load for load in earlier if load.layout == layout(context)]
        used, whose = (alike[-1].options or {}, named(alike[-1:])) if alike else (self._added, "the folder")
        wanting = [name for name in _WEIGHTY if name in used and name not in self._given and used[name] != "start"]
        if dropped := {name: used[name] for name in wanting if alike or name not in ("unit", "therm_factor")}:
            context.warn(
                f"It was read without the options of {whose}: {_spelt(dropped)}. "
                "If it needs them too, load it again with them and --reread."
            )


def check_units(connection: duckdb.DuckDBPyConnection, loads: list[Load]) -> list[str]:
    """Refuse usage with no unit for a meter whose unit had to be given. If a file gave it, return a warning."""
    if not loads or "unit" not in (columns := columns_of(connection, "from main.usage")):
        return []
    stored = {load.load_id: load for load in ledger.read(connection, "usage")}
    query = macros().dropped_units(
        "main.usage", columns, provenance.COLUMN, ledger.ids(loads), spellings("fuels"), spellings("units")
    )
    warnings = []
    for load_id, site, fuel, unit, assumed, other in connection.sql(query).fetchall():
        cause = f"{stored[load_id].source}: It does not say its unit, and site {site}'s stored {fuel} is in {unit}."
        if other in stored and ((options := stored[other].options) is None or "unit" in options):
            raise CaltrackError(f"{cause} Give --unit {unit}, or the unit that it has.")
        warnings.append(f"{cause} It is taken to be in {assumed}. If it is not, load it with --unit and --reread.")
    return warnings


def _spelt(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {value!r}".replace("'", '"') for name, value in options.items())

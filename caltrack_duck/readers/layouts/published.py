"""The formats that are recognised before a file is read as a general table, which would lose their clocks and codes.

Each reader returns rows under the table's own column names. The user's options are applied afterwards.
"""

from collections.abc import Callable
from functools import partial

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import nem12
from caltrack_duck.readers.cells import synonyms
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.green_button import feed, readings
from caltrack_duck.readers.layouts.header import top_rows
from caltrack_duck.readers.weather import ghcnh, isd, lcd, station_lists, typical_years

# Each has its name, its table, a pattern for its start or the headings that tell it, and its reader.
_TEXTS = [
    ("Green Button XML", "usage", feed.START, readings.read),
    ("NEM12", "usage", nem12.START, nem12.read),
    ("NOAA ISD", "weather", isd.FIXED_WIDTH_START, isd.read_fixed_width),
    ("NOAA ISD-Lite", "weather", isd.LITE_START, isd.read_lite),
]
_TABLES: list[tuple[str, str, tuple[str, ...], Callable[[Grid, Context], pd.DataFrame]]] = [
    ("NOAA ISD as CSV", "weather", synonyms.ISD, isd.read_csv),
    ("NOAA LCD", "weather", synonyms.LCD, partial(lcd.read, synonyms.LCD)),
    ("NOAA LCD", "weather", synonyms.LCD_IN_FAHRENHEIT, partial(lcd.read, synonyms.LCD_IN_FAHRENHEIT)),
    ("NOAA GHCNh", "weather", synonyms.GHCNH, ghcnh.read),
    ("NOAA ISD station list", "stations", synonyms.ISD_STATIONS, station_lists.read_isd),
    ("NOAA GHCNh station list", "stations", synonyms.GHCNH_STATIONS, station_lists.read_ghcnh),
    ("TMY3", "normals", typical_years.TMY3, typical_years.read_tmy3),
    ("EPW", "normals", ("dataperiods",), typical_years.read_epw),
]


def read_text(file: TextFile, context: Context) -> pd.DataFrame | None:
    for name, table, start, read in _TEXTS:
        if start.match(file.head()):
            return read(file, _named(name, table, context))
    return None


def read_table(grids: list[Grid], context: Context) -> pd.DataFrame | None:
    for grid in grids:
        for _, cells in top_rows(grid, is_likeliest=grid is grids[0]):
            names = {squashed(cell) for cell in cells if not cell[:1].isdigit()}
            for name, table, marks, read in _TABLES:
                if names.issuperset(marks) and (grid.separator or table == context.table.name):
                    return read(grid, _named(name, table, context))
    return None


def _named(name: str, table: str, context: Context) -> Context:
    if table != context.table.name:
        raise CaltrackError(f"It is {name}. Load it as {table}, not as {context.table.name}.")
    if context.options.scale and table != "usage":
        context.warn("Its format has a scale of its own, so the scale given was not used.")
    context.format = name
    return context

"""NOAA's GHCNh folder: its list of stations, and a file for each station and year."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.files import delimited
from caltrack_duck.readers.files.decoding import text_file
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.files.unpacking import unpack
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.readers.weather import ghcnh, station_lists
from caltrack_duck.weather.downloads import DownloadError, Downloads

STATION_LIST = "doc/ghcnh-station-list.csv"


def station_list(downloads: Downloads) -> pd.DataFrame | None:
    path = downloads.get(STATION_LIST, "GHCN_ID")
    return None if path is None else _parse(path, "stations", station_lists.read_ghcnh)[0]


def station_year(downloads: Downloads, ghcn_id: str, year: int) -> tuple[pd.DataFrame, int] | None:
    """Return the year's temperatures and how many records were rejected, or None if NOAA has no such file."""
    # Late reports and quality checks change a year's file for some weeks after its end.
    final_from = datetime(year + 1, 3, 1, tzinfo=UTC)
    path = downloads.get(f"access/by-year/{year}/psv/GHCNh_{ghcn_id}_{year}.psv", "temperature", final_from)
    if path is None:
        return None
    rows, rejected = _parse(path, "weather", ghcnh.read)
    if others := set(rows.get("station_id", [])) - {ghcn_id}:
        path.unlink()
        raise DownloadError(f"The file for {ghcn_id} in {year} holds the station {min(others)}.")
    return rows.dropna(subset="temperature_f")[["observed_at", "temperature_f"]], rejected


def _parse(path: Path, table: str, read: Callable[[Grid, Context], pd.DataFrame]) -> tuple[pd.DataFrame, int]:
    context = Context(TABLES[table], ReadOptions(), str(path))
    try:
        [rows] = [read(delimited.grids(text_file(plain.path, context))[0], context) for plain in unpack(path)]
    except CaltrackError as error:
        path.unlink()
        raise DownloadError(f"{path.stem} cannot be read, and was removed from the cache. {error}") from None
    return rows, len(context.rejected)

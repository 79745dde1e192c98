"""One building, given by its files and dates in place of an input folder."""

import re
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import folder, loading
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.readers.selection import everything
from caltrack_duck.readers.summary import LoadSummary

_OF_USAGE = ("site", "fuel", "unit", "stamps", "cumulative", "therm_factor", "header_row", "scale")
_OF_WEATHER = {"station": "station", "unit": "temperature_unit", "scale": "temperature_scale"}


@dataclass(frozen=True)
class Building:
    """`usage` and `weather` are anything that `load` takes. `site` and `station` choose, if they hold several."""

    usage: Any
    weather: Any
    project_start: date | str | None  # None for a run that only screens
    time_zone: str
    project_end: date | str | None = None
    site: str = "building"
    station: str = "local"
    fuel: str | None = None
    unit: str | None = None
    temperature_unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    stamps: str | None = None  # of the usage
    cumulative: bool | None = None
    therm_factor: float | None = None
    header_row: int | None = None  # of the usage
    time_format: str | None = None
    scale: float | None = None  # of the usage
    temperature_scale: float | None = None


def load_building(
    connection: duckdb.DuckDBPyConnection, building: Building, config: Path | None, *, in_place: bool
) -> LoadSummary:
    import pyarrow as pa

    zone = ReadOptions().updated({"time_zone": building.time_zone}).time_zone
    tables = {
        "sites": pa.table({"site_id": [building.site], "time_zone": [zone], "station_id": [building.station]}),
        "usage": building.usage,
        "weather": building.weather,
    }
    if building.project_start:
        start, end = _date(building.project_start), _date(building.project_end or building.project_start)
        tables["projects"] = pa.table({"site_id": [building.site], "start_date": [start], "end_date": [end]})
    shared = {name: getattr(building, name) for name in ("date_order", "decimal", "time_format")}
    given = {
        "usage": shared | {name: getattr(building, name) for name in _OF_USAGE},
        "weather": shared | {name: getattr(building, field) for name, field in _OF_WEATHER.items()},
    }
    options = dict.fromkeys(tables, ReadOptions())
    options |= {table: folder.read_options(table, config).updated(own) for table, own in given.items()}
    try:
        summary = loading.replace_all(connection, tables, options, {}, in_place=in_place, is_whole=True)
    except CaltrackError as error:
        raise CaltrackError(re.sub(r"--(unit F|scale 0\.1)", r"--temperature-\1", str(error))) from None
    for table, option in (("usage", "site"), ("weather", "station")):
        ids = everything(f"main.{table}", [f"{option}_id"]).distinct(connection, f"{option}_id")
        if len(ids) > 1:
            raise CaltrackError(f"The {table} is for several {option}s: {', '.join(ids[:10])}. Choose with --{option}.")
    return replace(summary, files=[file for file in summary.files if file.table in ("usage", "weather")])


def _date(given: date | str) -> date:
    try:
        return date.fromisoformat(str(given).removesuffix(" 00:00:00"))
    except ValueError:
        raise CaltrackError(f"The project's date {given} is not one like 2024-01-31.") from None

"""NOAA's lists of stations: isd-history.csv and ghcnh-station-list.csv."""

import pandas as pd

from caltrack_duck.readers.cells import synonyms
from caltrack_duck.readers.cells.columns import each, texts
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.weather import records
from caltrack_duck.readers.weather.station_ids import GHCN_ID, digits


def read_isd(grid: Grid, context: Context) -> pd.DataFrame:
    others = ["stationname", "ctry", "state", "icao", "elevm"]
    fields = records.named_fields(grid, context, synonyms.ISD_STATIONS, others)
    # Neither number is unique alone, and a spreadsheet drops their leading zeros.
    usaf, wban = each(fields.usaf, digits), each(fields.wban, digits)
    is_id = usaf.str.fullmatch(r"[A-Z0-9]?[0-9]{1,5}") & wban.str.fullmatch(r"[0-9]{1,5}")
    ids = (usaf.str.zfill(6) + "-" + wban.str.zfill(5)).where(is_id, "")
    ours = {"lat": "latitude", "lon": "longitude", "stationname": "name", "ctry": "country", "elevm": "elevation"}
    return _stations(ids, fields.rename(columns=ours), context)


def read_ghcnh(grid: Grid, context: Context) -> pd.DataFrame:
    others = ["name", "state", "icao", "elevation", "wmoid"]
    fields = records.named_fields(grid, context, synonyms.GHCNH_STATIONS, others)
    ids = fields.ghcnid.where(fields.ghcnid.str.fullmatch(GHCN_ID.pattern), "")
    stations = _stations(ids, fields.assign(country=fields.ghcnid.str[:2]), context)
    return stations.assign(wmo_id=texts(fields.wmoid)[stations.index])


def _stations(ids: pd.Series, fields: pd.DataFrame, context: Context) -> pd.DataFrame:
    latitude, longitude, elevation = (
        records.decimals(fields[name], context) for name in ("latitude", "longitude", "elevation")
    )
    # NOAA puts stations whose place it does not know at 0, 0.
    is_placed = (latitude.abs() <= 90) & (longitude.abs() <= 180) & ((latitude != 0) | (longitude != 0))
    if not is_placed.all():
        context.note(f"Stations with no known place, to which no site can be matched: {(~is_placed).sum():,}.")
    records.reject(context, fields, ids == "", "the station's id cannot be read")
    place = {"latitude": latitude.where(is_placed), "longitude": longitude.where(is_placed)}
    names = {name: texts(fields[name]) for name in ("name", "country", "state", "icao")}
    place["elevation_m"] = elevation.where(elevation > -999)
    return pd.DataFrame({"station_id": ids, **place, **names})[ids != ""]

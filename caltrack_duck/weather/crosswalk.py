"""Finds the ids under which GHCNh may hold a station. NOAA publishes no table from ISD's ids to GHCNh's."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import duckdb
import numpy as np
import pandas as pd

from caltrack_duck.readers.weather.station_ids import GHCN_ID, Numbers
from caltrack_duck.storage import catalog
from caltrack_duck.weather import us_catalogue
from caltrack_duck.weather.downloads import DownloadError

# Lists disagree on an airport's place by a few kilometres. Farther apart, a shared code has been given out again.
_SAME_CODE_KM = 25
_AIRFIELD_KM = 5
_SAME_PLACE_KM = 1
_EARTH_RADIUS_KM = 6371


@dataclass(frozen=True)
class Place:
    latitude: float | None = None
    longitude: float | None = None
    icao: str | None = None


class Crosswalk:
    def __init__(self, connection: duckdb.DuckDBPyConnection, station_list: Callable[[], pd.DataFrame | None]) -> None:
        self._connection, self._station_list = connection, station_list
        self.doubts: dict[str, str] = {}  # a warning for each id that rests on an airport code in GHCNh's list alone

    def ghcn_ids(self, station_id: str) -> list[str]:
        """Return ids, likeliest first."""
        if GHCN_ID.fullmatch(station_id):
            return [station_id]
        known_as = self._airports.get(station_id) or us_catalogue.airport(station_id) or station_id
        numbers = Numbers.of(known_as)
        guesses = [f"USW000{numbers.wban}"] if numbers.wban else []
        if (listed := self._station_list()) is None:
            return guesses
        place = self._places.get(station_id) or self._places.get(known_as) or self._catalogued(numbers)
        distances = _distances_km(place, listed)
        icao = place.icao or station_id
        # A WMO station's USAF number is its WMO number and a zero.
        wmo = numbers.usaf[:5] if numbers.usaf and numbers.usaf.endswith("0") else None
        tests = [
            listed.station_id.str[2:] == f"W000{numbers.wban}",
            (listed.icao == icao) | (listed.station_id.str[2:] == f"I0000{icao}"),
            listed.wmo_id == wmo,
            # A station of the user's own is not NOAA's because it stands near one.
            (distances <= _SAME_PLACE_KM) & (numbers != Numbers()),
        ]
        ids = listed.station_id[~(distances > _SAME_CODE_KM) & listed.station_id.str.fullmatch(GHCN_ID.pattern)]
        # Of several that pass one test the nearest is likeliest, or else one with a WMO number.
        order = listed.assign(km=distances).sort_values(["km", "wmo_id"]).index.intersection(ids.index, sort=False)
        found = list(dict.fromkeys(ghcn_id for test in tests for ghcn_id in ids[order][test[order]]))
        if place.latitude is None and not numbers.wban:
            _check_one_place(station_id, listed[listed.station_id.isin(found)])
            for row in listed[(listed.icao == icao) & (listed.station_id.str[-4:] != icao)].itertuples():
                self.doubts[row.station_id] = (
                    f"{station_id} was taken to be {row.station_id} {getattr(row, 'name', '')}, at {row.latitude}, "
                    f"{row.longitude}. NOAA's list gives some airports' codes to a neighbour. If it does here, give "
                    "the sites the airport's own id, or load isd-history.csv as stations."
                )
        # The list can lag behind the files.
        return found or [guess for guess in guesses if not (listed.station_id == guess).any()]

    @cached_property
    def _places(self) -> dict[str, Place]:
        columns = {name.lower() for name in catalog.columns(self._connection, "stations")}
        if not {"station_id", "latitude", "longitude"} <= columns:
            return {}
        rows = self._connection.table("stations").select(
            "trim(cast(station_id as varchar)), try_cast(latitude as double), try_cast(longitude as double), "
            + ("cast(icao as varchar)" if "icao" in columns else "null")
        )
        return {station_id: Place(*place) for station_id, *place in rows.fetchall()}

    @cached_property
    def _airports(self) -> dict[str, str]:
        """Each airport code's ISD id. GHCNh's own list lacks KDFW and KIAH, and gives KAUS to a camp 17 km away."""
        with_wban = [(station, place.icao) for station, place in self._places.items() if station and "-" in station]
        return {icao: station for station, icao in sorted(with_wban, reverse=True) if icao and Numbers.of(station).wban}

    def _catalogued(self, numbers: Numbers) -> Place:
        row = us_catalogue.station(numbers.usaf) if numbers.usaf else None
        return Place(**row) if row else Place()


def _check_one_place(station_id: str, found: pd.DataFrame) -> None:
    if len(found) > 1 and _distances_km(Place(*found.iloc[0][["latitude", "longitude"]]), found).max() > _AIRFIELD_KM:
        raise DownloadError(
            f"NOAA's list has several stations in different places for {station_id}: {', '.join(found.station_id)}. "
            "Give the sites one of those ids, or give the station's coordinates in stations."
        )


def _distances_km(place: Place, listed: pd.DataFrame) -> pd.Series:
    """Return NaN where a place is unknown. A flat earth is close enough over a few kilometres."""
    if place.latitude is None or place.longitude is None:
        return pd.Series(np.nan, listed.index)
    east = ((listed.longitude - place.longitude + 180) % 360 - 180) * np.cos(np.radians(place.latitude))
    return np.radians(np.hypot(east, listed.latitude - place.latitude)) * _EARTH_RADIUS_KM

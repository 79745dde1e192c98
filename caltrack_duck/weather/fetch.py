"""Fills the gaps in the wanted stations' weather, and goes on to the next station where NOAA has too little."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

import duckdb
import pandas as pd
import platformdirs

from caltrack_duck.errors import CaltrackError
from caltrack_duck.runner.build import Progress
from caltrack_duck.weather import archive
from caltrack_duck.weather.crosswalk import Crosswalk
from caltrack_duck.weather.downloads import DownloadError, Downloads
from caltrack_duck.weather.gaps import Gaps, stored_gaps
from caltrack_duck.weather.wanted_stations import WantedStation, wanted_stations

# CalTRACK 2.2.1.2 lets a baseline lack about a tenth of its days.
_THIN_SHARE = 0.1
_STATIONS_TRIED_PER_SITE = 5
_FAILURES_IN_A_ROW = 3


@dataclass
class FetchSummary:
    """What a fetch stored. `failures` are downloads to try again; `warnings` are weather that NOAA does not have."""

    stations: list[str] = field(default_factory=list)
    downloaded: int = 0
    cached: int = 0
    warnings: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        files = f"Files downloaded: {self.downloaded:,}. From the cache: {self.cached:,}."
        return "\n".join([*(self.stations or ["No weather was added."]), files])


def default_cache() -> Path:
    return platformdirs.user_cache_path("caltrack-duck", appauthor=False)


class Fetch:
    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        downloads: Downloads,
        store: Callable[[pd.DataFrame], object],
        progress: Progress,
    ) -> None:
        self._connection, self._downloads, self._store, self._progress = connection, downloads, store, progress
        self._station_list = cache(partial(archive.station_list, downloads))
        self._crosswalk = Crosswalk(connection, self._station_list)
        self._summary = FetchSummary()
        self._failures_in_a_row = 0

    def run(self, per_site: int) -> FetchSummary:
        tried: set[WantedStation] = set()
        thin: list[str] = []
        for _ in range(_STATIONS_TRIED_PER_SITE):
            wanted = [each for each in wanted_stations(self._connection, per_site, thin) if each not in tried]
            if not wanted and not tried:
                raise CaltrackError(
                    "No site needs a station. Each needs a project, and a station_id or a place. "
                    "To match by place, load a stations table, or install caltrack-duck[us]."
                )
            if not wanted:
                break
            tried.update(wanted)
            if not (newly_thin := self._thin(self._fill_all(wanted))):
                break
            thin += newly_thin
        self._summary.downloaded, self._summary.cached = self._downloads.downloaded, self._downloads.cached
        return self._summary

    def _fill_all(self, wanted: list[WantedStation]) -> list[WantedStation]:
        """Return the stations that now have all that NOAA has."""
        gaps = stored_gaps(self._connection, (station.station_id for station in wanted))
        filled = []
        for done, station in enumerate(wanted):
            try:
                self._fill(station, gaps[station.station_id], done, len(wanted))
            except DownloadError as error:
                self._summary.failures.append(f"{station.station_id}: {error}")
                self._failures_in_a_row += 1
                if self._failures_in_a_row == _FAILURES_IN_A_ROW:
                    self._summary.failures.append(f"Stopped after {_FAILURES_IN_A_ROW} stations in a row failed.")
                    return []
            else:
                filled.append(station)
                self._failures_in_a_row = 0
        return filled

    def _fill(self, station: WantedStation, gaps: Gaps, done: int, total: int) -> None:
        if not (years := gaps.years(station)):
            return
        for ghcn_id in self._crosswalk.ghcn_ids(station.station_id):
            found = {}
            for year in years:
                self._progress(f"fetching {ghcn_id} for {year}", done, total)
                if (file := archive.station_year(self._downloads, ghcn_id, year)) and len(file[0]):
                    found[year] = file
            if found:
                self._summary.warnings += filter(None, [self._crosswalk.doubts.get(ghcn_id)])
                self._add(station.station_id, ghcn_id, gaps, found)
                return

    def _add(self, station_id: str, ghcn_id: str, gaps: Gaps, years: dict[int, tuple[pd.DataFrame, int]]) -> None:
        rows = pd.concat([rows for rows, _ in years.values()], ignore_index=True)
        rows = rows[gaps.hold(rows.observed_at)].assign(station_id=station_id)
        if rows.empty:
            return
        self._store(rows[["station_id", "observed_at", "temperature_f"]].reset_index(drop=True))
        rejected = sum(count for _, count in years.values())
        self._summary.stations.append(
            f"{station_id}: {len(rows):,} temperatures from {ghcn_id}, {rows.observed_at.min():%Y-%m-%d} to "
            f"{rows.observed_at.max():%Y-%m-%d}, mean {rows.temperature_f.mean():.1f} °F."
            + (f" Left out as suspect or unreadable: {rejected:,}." if rejected else "")
        )

    def _thin(self, stations: list[WantedStation]) -> list[str]:
        gaps = stored_gaps(self._connection, (station.station_id for station in stations)) if stations else {}
        thin = []
        for station in stations:
            days = (station.last_date - station.first_date).days + 1
            lacking = gaps[station.station_id].days_between(station.first_date, station.last_date)
            if lacking > days * _THIN_SHARE:
                thin.append(station.station_id)
                self._summary.warnings.append(
                    f"GHCNh has no temperatures for station {station.station_id} on {lacking:,.0f} of the {days:,} "
                    f"days from {station.first_date} to {station.last_date}. A site that names it needs another "
                    "station_id; for other sites the next station is tried."
                )
        if thin and not self._downloads.downloaded + self._downloads.cached and self._station_list() is None:
            raise CaltrackError(
                f"{self._downloads.base_url} has none of the files wanted, nor {archive.STATION_LIST}. "
                "The address should be that of GHCNh's folder `hourly`."
            )
        return thin

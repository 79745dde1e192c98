"""Predicts from the stored baselines. The weather is read and cleaned as a run's is, in a scratch database."""

from collections.abc import Mapping
from typing import Any

import duckdb

from caltrack_duck.dbt_package.templates import Renderer
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output.results import Results
from caltrack_duck.readers import inputs
from caltrack_duck.runner import build, selection
from caltrack_duck.runner.adapter import Adapter
from caltrack_duck.runner.graph import Graph, ordered_models
from caltrack_duck.storage import catalog
from caltrack_duck.storage.connection import IN_MEMORY, open_database, transaction

_MODELS = ("ct_weather_days", "ct_weather_filled_hours", "ct_irradiance_days", "ct_calendar_days")
_LAST_YEAR = 2100
_SITES = """
    select distinct site_id, sites.time_zone, matches.station_id
    from main.station_matches as matches
    inner join (select trim(cast(site_id as varchar)) as site_id, time_zone from main.sites) as sites using (site_id)
    where site_id in (select site_id from main.baseline_models)"""


def predict(connection: duckdb.DuckDBPyConnection, weather: Any, options: Mapping[str, Any]) -> duckdb.DuckDBPyRelation:
    if not Results(connection).query("fits"):
        raise CaltrackError("The last run fitted no baseline to predict from.")
    settings = selection.stored_settings(connection, {"max_year": _LAST_YEAR})
    graph = Graph(settings, ordered_models(settings, _MODELS))
    with open_database(IN_MEMORY) as scratch, transaction(scratch, commit=False):
        _store(connection, scratch, weather, options)
        build.clear(scratch, graph.ours)
        build.build_models(scratch, graph.ours, graph.relations, settings, lambda *_: None)
        macros = Renderer(settings, graph.ref, Adapter(scratch)).macros
        cleaned = {
            "caltrack_given_days": scratch.sql(macros.given_days()).to_arrow_table(),
            "caltrack_given_hours": scratch.sql(macros.given_hours()).to_arrow_table(),
        }
    if not len(cleaned["caltrack_given_days"]):
        raise CaltrackError(
            "The weather has no whole day at a station of the stored baselines, which station_matches lists. "
            'To use it as one of those, give station="ID".'
        )
    try:
        for name, rows in cleaned.items():
            connection.register(name, rows)
        return connection.from_arrow(connection.sql(macros.predicted_days(*cleaned)).to_arrow_table())
    finally:
        for name in cleaned:
            connection.unregister(name)


def _store(
    connection: duckdb.DuckDBPyConnection, scratch: duckdb.DuckDBPyConnection, weather: Any, options: Mapping[str, Any]
) -> None:
    sites = connection.sql(_SITES).to_arrow_table()
    scratch.from_arrow(sites).create("sites")
    scratch.execute("create table projects (site_id varchar, start_date date)")
    if catalog.find(connection, "stations"):
        scratch.from_arrow(connection.sql("from main.stations").to_arrow_table()).create("stations")
    if isinstance(weather, str) and catalog.find(connection, weather):
        weather = connection.table(weather)
    # Weather that names no station can only be for the one that there is.
    stations = sites["station_id"].unique().to_pylist()
    inputs.load(scratch, None, {"weather": weather, "station": stations[0] if len(stations) == 1 else None, **options})

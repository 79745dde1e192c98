"""Builds models, inside the caller's transaction."""

import time
from collections.abc import Callable, Mapping, Sequence

import duckdb

from caltrack_duck.dbt_package import project, schemas
from caltrack_duck.dbt_package.templates import Relation, Renderer
from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.quoting import identifier
from caltrack_duck.runner import preloading, python_models, stored_fits
from caltrack_duck.runner.adapter import Adapter
from caltrack_duck.runner.graph import Graph, Model, result_names
from caltrack_duck.runner.skipping import Skipper
from caltrack_duck.runner.stored_fits import FitCounts
from caltrack_duck.settings import Settings
from caltrack_duck.storage import catalog, metadata, migrations

# Called before each step with what it is, how many steps are done, and how many there are.
Progress = Callable[[str, int, int], None]


def build(connection: duckdb.DuckDBPyConnection, graph: Graph, progress: Progress, fits: FitCounts) -> dict[str, float]:
    """Replace all results, and return the seconds that each model took."""
    clear(connection, graph.ours)
    timings = build_models(connection, graph.ours, graph.relations, graph.settings, progress, fits)
    python_models.drop_temporary(connection, graph.ours)
    return timings | publish(connection, graph.ours, graph.settings)


def rebuild(
    connection: duckdb.DuckDBPyConnection, graph: Graph, models: Sequence[Model], progress: Progress, fits: FitCounts
) -> dict[str, float]:
    """Replace some of our models, and keep the rest of the last run."""
    ours = [model for model in models if not model.is_own]
    drop(connection, ours)
    timings = build_models(connection, ours, graph.relations, graph.settings, progress, fits)
    python_models.drop_temporary(connection, ours)
    return timings | publish(connection, graph.ours, graph.settings)


def build_models(
    connection: duckdb.DuckDBPyConnection,
    models: Sequence[Model],
    relations: Mapping[str, Relation],
    settings: Settings,
    progress: Progress,
    fits: FitCounts | None = None,
) -> dict[str, float]:
    """Create the models in the order given. `relations` says where each model that they ref is.

    With `fits`, the fits of earlier runs are reused and counted there.
    """
    renderer = Renderer(settings, relations.__getitem__, Adapter(connection))
    skipper = Skipper(connection, relations)
    has_libraries, timings = preloading.start(), {}
    for done, model in enumerate(models):
        progress(model.name, done, len(models))
        start = time.perf_counter()
        try:
            if skipper.is_idle(model):
                skipper.stand_in(model)
                stored_fits.forget(connection, model)
            else:
                if model.is_python:
                    has_libraries.wait()
                if model.stores_fits and fits is not None:
                    stored_fits.build(connection, model, relations, fits)
                elif model.is_python:
                    python_models.build(connection, model, {name: f"from {relations[name]}" for name in model.refs})
                else:
                    query = renderer.render(model.source)
                    connection.execute(f"create {model.materialized} {model.relation} as {query}")
        except duckdb.Error as error:
            raise CaltrackError(f"Could not build {model.name}: {first_line(error)} Nothing was changed.") from error
        timings[model.name] = time.perf_counter() - start
    has_libraries.wait()
    return timings


def publish(connection: duckdb.DuckDBPyConnection, models: Sequence[Model], settings: Settings) -> dict[str, float]:
    """Comment the public models and mark them as ours, and store the SQL macros. Call it once, when all are built."""
    start = time.perf_counter()
    entries, public = schemas.result_entries(), [model for model in models if model.is_public]
    catalog.describe_all(
        connection, {(model.materialized, model.relation.identifier): entries.get(model.name, {}) for model in public}
    )
    relations = {model.name: model.relation for model in models}
    renderer = Renderer(settings, relations.__getitem__, Adapter(connection))
    for hook in project.configuration()["on-run-end"]:
        connection.execute(renderer.render(hook))
    return {"publish": time.perf_counter() - start}


def drop(connection: duckdb.DuckDBPyConnection, models: Sequence[Model]) -> None:
    for model in models:
        if model.is_public:
            catalog.drop_ours(connection, model.relation.identifier)
        elif stored := catalog.find(connection, model.relation.identifier, model.relation.schema):
            connection.execute(f"drop {'table' if stored.is_table else 'view'} {model.relation}")


def clear(connection: duckdb.DuckDBPyConnection, models: list[Model]) -> None:
    """Drop the last run's results."""
    metadata.write(connection, metadata.RESULTS_FOLDER, None)
    for name in migrations.RESULTS_OF_FORMAT_2:
        connection.execute(f"drop table if exists {identifier(metadata.SCHEMA, name)}")
    stored = catalog.listing(connection)
    # An optional feature's tables go with the last run that used it.
    wanted = {model.relation.identifier for model in models if model.is_public}
    for name in stored.keys() & (result_names() | wanted):
        if stored[name].is_ours:
            connection.execute(f"drop {'table' if stored[name].is_table else 'view'} {identifier('main', name)}")
        elif name in wanted:
            catalog.require_ours(connection, name)
    for schema in {identifier(model.relation.schema) for model in models if not model.is_public}:
        connection.execute(f"drop schema if exists {schema} cascade; create schema {schema}")

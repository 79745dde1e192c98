"""`--select`: picks models as dbt does, and checks that a part of the last run can be rebuilt."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import duckdb

from caltrack_duck import settings as setting_checks
from caltrack_duck.errors import CaltrackError
from caltrack_duck.runner.graph import Graph, Model
from caltrack_duck.settings import Settings
from caltrack_duck.storage import catalog, ledger, metadata
from caltrack_duck.version import __version__

Selectors = str | Sequence[str] | None

_REMEDY = "Run without --select."
# Names that were released as folders, and the paths of the models that each stands for.
_FOLDER_ALIASES = {
    "quality": r"(_faults|_findings|/ct_detections)\.",
    "fits": r"^methods/.*(_fits|__models|_baselines|_settings)\.|/ct_models\.",
    "savings": r"/ct_(statuses|load_splits)\.",
    "degree_days": r"^methods/degree_day/",
}


def selected(graph: Graph, selectors: Selectors) -> list[Model]:
    """Return the models named, or else all. `+name` adds what it reads, and `name+` what follows it."""
    words = [selectors] if isinstance(selectors, str) else selectors
    if not words:
        return graph.models
    names: set[str] = set()
    for word in words:
        named = _named(graph, word.removeprefix("+").removesuffix("+"))
        names |= named
        if word.startswith("+"):
            names |= graph.with_parents(named)
        if word.endswith("+"):
            names |= graph.with_children(named)
    return [model for model in graph.models if model.name in names]


def to_rebuild(connection: duckdb.DuckDBPyConnection, graph: Graph, selectors: Selectors) -> list[Model]:
    """Return the selected models and all that follows them, so that no table is left behind the ones it reads."""
    names = graph.with_children({model.name for model in selected(graph, selectors)})
    read = {name for model in graph.models if model.name in names for name in model.refs}
    names |= graph.with_children(model.name for model in graph.ours if model.is_temporary and model.name in read)
    models = [model for model in graph.models if model.name in names]
    for name in sorted({name for model in models for name in model.refs} - names):
        relation = graph.ref(name)
        if catalog.find(connection, relation.identifier, relation.schema) is None:
            raise CaltrackError(f"The selection reads {name}, which is not in the database. Select it too.")
    return models


def stored_settings(connection: duckdb.DuckDBPyConnection, given: Mapping[str, Any]) -> Settings:
    """Return the last run's settings, or before any run the input folder's, overridden by those given."""
    run = _last_run(connection)
    stored = run["settings"] if run else metadata.read(connection, "folder_settings") or {}
    return setting_checks.resolve(
        {name: stored[name] for name in stored.keys() & setting_checks.DECLARED.keys()}, given
    )


def same_settings(connection: duckdb.DuckDBPyConnection, given: Mapping[str, Any]) -> Settings:
    if _last_run(connection) is None:
        raise CaltrackError("--same-settings takes the last run's settings, and the database has none. Run without it.")
    return stored_settings(connection, given)


def changes(connection: duckdb.DuckDBPyConnection, settings: Settings) -> list[str]:
    """Return a warning if these are not the last run's settings, since a forgotten flag changes what is paid."""
    if _last_run(connection) is None:
        return []
    if not (changed := setting_checks.differences(stored_settings(connection, {}), settings)):
        return []
    return [f"The settings differ from the last run's: {changed}. To keep the last run's, give --same-settings."]


def unchanged_settings(connection: duckdb.DuckDBPyConnection, *layers: Mapping[str, Any]) -> Settings:
    """Return the last run's settings, or refuse if rebuilding a part of it would mix old results with new."""
    if (run := _last_run(connection)) is None:
        raise CaltrackError(f"--select rebuilds a part of the last run, and the database has none. {_REMEDY}")
    if run["version"] != __version__:
        raise CaltrackError(f"The last run was made by version {run['version']}. {_REMEDY}")
    if "shards" in run["timings"]:
        raise CaltrackError(f"The last run was on Spark, and kept too little to rebuild from. {_REMEDY}")
    loads = {(load.table, load.load_id) for load in ledger.read(connection)}
    if changed := loads ^ {(load["input_table"], load.get("load_id", 0)) for load in run["inputs"]}:
        raise CaltrackError(f"The input table {min(changed)[0]} has changed since the last run. {_REMEDY}")
    settings = stored_settings(connection, {})
    for name, value in setting_checks.resolve(settings, *layers).items():
        if value != settings[name]:
            raise CaltrackError(f"--select keeps the last run's settings, where {name} is {settings[name]}. {_REMEDY}")
    return settings


def _named(graph: Graph, name: str) -> set[str]:
    """A name is a model's, its table's, or that of a folder of models."""
    in_folder = {model.name for model in graph.models if name in graph.folders(model)}
    if pattern := _FOLDER_ALIASES.get(name):
        paths = {model.name: "/".join([*graph.folders(model), model.path.name]) for model in graph.ours}
        in_folder |= {model for model, path in paths.items() if re.search(pattern, path)}
    return in_folder if in_folder and name.lower() not in graph.names else {graph.find(name).name}


def _last_run(connection: duckdb.DuckDBPyConnection) -> dict[str, Any] | None:
    """dbt records no run, and may have replaced the results of one. `forget` may have removed them."""
    runs, results = (catalog.find(connection, name) for name in ("runs", "site_savings"))
    if not (runs and runs.is_ours) or (results and not results.is_ours):
        return None
    query = "select version, settings, inputs, timings from main.runs order by run_id desc limit 1"
    for version, settings, inputs, timings in connection.sql(query).fetchall():
        numbers = {name: math.inf if value == "inf" else value for name, value in json.loads(settings).items()}
        return {"version": version, "settings": numbers, "inputs": json.loads(inputs), "timings": json.loads(timings)}
    return None

"""Finds the models, and orders them by their `ref()` calls."""

import re
from ast import literal_eval
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from caltrack_duck.dbt_package import project
from caltrack_duck.dbt_package.templates import Relation, Renderer
from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.settings import Settings


@dataclass(frozen=True)
class Model:
    name: str
    path: Path
    source: str
    refs: frozenset[str]
    relation: Relation
    materialized: str
    meta: dict[str, Any]
    inputs: frozenset[str]
    is_own: bool = False

    @property
    def stores_fits(self) -> bool:
        return bool(self.meta.get("stores_fits"))

    @property
    def only_with(self) -> list[str]:
        return list(self.meta.get("only_with", []))

    @property
    def is_temporary(self) -> bool:
        return bool(self.meta.get("is_temporary"))

    @property
    def is_python(self) -> bool:
        return self.path.suffix == ".py"

    @property
    def is_public(self) -> bool:
        return self.relation.schema == "main"

    def reading(self, refs: Iterable[str]) -> "Model":
        return replace(self, refs=frozenset(refs))


class Graph:
    """The models that one set of settings builds, each after those it reads."""

    def __init__(self, settings: Settings, models: list[Model], own_folder: Path | None = None) -> None:
        self.settings, self.models, self.own_folder = settings, models, own_folder
        self.ours = [model for model in models if not model.is_own]
        self.relations = {model.name: model.relation for model in models}
        self.names = {name.lower(): model for model in models for name in (model.name, model.relation.identifier)}

    def find(self, name: str) -> Model:
        """Return a model by its name or its table's."""
        if name.lower() not in self.names:
            hint = suggest(name, self.names) or " `caltrack-duck lineage` lists the models."
            raise CaltrackError(f"A run with these settings builds no model called {name}.{hint}")
        return self.names[name.lower()]

    def ref(self, name: str) -> Relation:
        return self.find(name).relation

    def folders(self, model: Model) -> tuple[str, ...]:
        root = self.own_folder if model.is_own and self.own_folder else project.ROOT / "sql"
        return model.path.relative_to(root).parent.parts

    def with_parents(self, names: Iterable[str]) -> set[str]:
        found = set(names)
        for model in reversed(self.models):
            if model.name in found:
                found |= model.refs
        return found

    def with_children(self, names: Iterable[str]) -> set[str]:
        found = set(names)
        for model in self.models:
            if model.refs & found:
                found.add(model.name)
        return found


def result_names() -> set[str]:
    """Return the name of every table that a model of ours can publish."""
    return {path.stem.removeprefix("ct_") for path in (project.ROOT / "sql" / "results").rglob("*.sql")}


def ordered_models(settings: Settings, targets: Collection[str] = ()) -> list[Model]:
    """Return the targets, by default the result tables, and the models they need, each after those it reads."""
    sql = project.ROOT / "sql"
    paths = {path.stem: path for path in sorted(sql.rglob("*.*")) if path.suffix in (".sql", ".py")}
    configs = {folder: _folder_config(folder.relative_to(sql)) for folder in {path.parent for path in paths.values()}}
    parse = _parser(settings)
    waiting = list(targets) or [name for name, path in paths.items() if "schema" not in configs[path.parent]]
    found: dict[str, Model | None] = {}
    while waiting:
        if (name := waiting.pop()) in paths and name not in found:
            found[name] = model = parse(paths[name], dict(configs[paths[name].parent]))
            waiting.extend(model.refs if model else ())
    return in_order(model for name in paths if (model := found.get(name)))


def in_order(models: Iterable[Model]) -> list[Model]:
    """Python models wait until nothing else can be built, which leaves time to import their libraries."""
    by_name = {model.name: model for model in models}
    sorter = TopologicalSorter({name: sorted(model.refs) for name, model in by_name.items()})
    try:
        sorter.prepare()
    except CycleError as error:
        raise CaltrackError(f"These models ref each other in a circle: {' -> '.join(error.args[1])}.") from None

    def turn(name: str) -> tuple[bool, bool]:
        model = by_name.get(name)
        # One that may be skipped may need no library.
        return (True, not model.only_with) if model and model.is_python else (False, False)

    order: list[str] = []
    ready: list[str] = []
    while ready := [*ready, *sorter.get_ready()]:
        soonest = min(map(turn, ready))
        taken = [name for name in ready if turn(name) == soonest]
        ready = [name for name in ready if name not in taken]
        order += taken
        sorter.done(*taken)
    return [by_name[name] for name in order if name in by_name]


def _parser(settings: Settings) -> Callable[[Path, dict[str, Any]], Model | None]:
    """Return a function from a file and its folder's options to its model, or to None if that is not enabled."""
    refs: set[str] = set()
    inputs: set[str] = set()
    renderer = Renderer.parsing(settings, refs, inputs)

    def parse(path: Path, config: dict[str, Any]) -> Model | None:
        source = path.read_text(encoding="utf-8")
        refs.clear()
        inputs.clear()
        of_folder = config.get("meta", {})
        if path.suffix == ".py":
            refs.update(re.findall(r'dbt\.ref\("(\w+)"\)', source))
            if meta := re.search(r"dbt\.config\(meta=(\{.*\})\)", source):
                config["meta"] = literal_eval(meta[1])
        else:
            renderer.render(source, config)
        if not config.get("enabled", True):
            return None
        relation = Relation(config.get("schema", "main"), config.get("alias", path.stem))
        # dbt writes an ephemeral model into those that read it. A view comes to the same, and can be looked at.
        materialized, meta = config["materialized"].replace("ephemeral", "view"), of_folder | config.get("meta", {})
        return Model(path.stem, path, source, frozenset(refs), relation, materialized, meta, frozenset(inputs))

    return parse


def _folder_config(folder: Path) -> dict[str, Any]:
    """Return the `+options` that dbt_project.yml gives a folder of sql/ and those around it, the innermost winning."""
    level = project.configuration()["models"]
    config: dict[str, Any] = {}
    for name in (project.NAME, *folder.parts):
        level = level.get(name, {})
        config |= {option[1:]: value for option, value in level.items() if option.startswith("+")}
    return config

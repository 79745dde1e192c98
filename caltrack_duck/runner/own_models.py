"""The user's own .sql models, which can `ref()` ours and each other, and are built after ours."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import duckdb
import jinja2

from caltrack_duck import udfs
from caltrack_duck.dbt_package import schemas
from caltrack_duck.dbt_package.templates import Relation, Renderer
from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.runner.adapter import Adapter
from caltrack_duck.runner.graph import Graph, Model, in_order, ordered_models
from caltrack_duck.settings import Settings
from caltrack_duck.storage import catalog, metadata

TESTS_FOLDER = "tests"

_PROPERTY = "own_models"
# What may be passed to config(). The last two change nothing here, and let one file serve dbt too.
_OPTIONS = ("materialized", "alias", "tags", "meta")


def graph_with(
    settings: Settings,
    given: str | PathLike[str] | None,
    switches: Sequence[str] = (),
    absent: Sequence[str] = (),
) -> Graph:
    """Return our models, followed by those in the folder.

    `switches` names the stored inputs that has_input() sees, and `absent` those that may_have() rules out.
    """
    settings = settings | {"with_inputs": list(switches), "absent_inputs": list(absent)}
    ours = Graph(settings, ordered_models(settings))
    if given is None:
        return ours
    folder = Path(given)
    if not folder.is_dir():
        raise CaltrackError(f"There is no folder of models at {folder}.")
    paths = [path for path in visible_files(folder, "*.sql") if path.relative_to(folder).parts[0] != TESTS_FOLDER]
    if not paths:
        raise CaltrackError(f"{folder} has no .sql models. Each is a file that holds one select statement.")
    parsed = [_parse(path, settings) for path in paths]
    _check_names(parsed, ours)
    named = Graph(settings, [*ours.models, *parsed], folder)
    linked = []
    for model in parsed:
        with _blaming(model.path):
            linked.append(model.reading({named.find(name).name for name in model.refs}))
    return Graph(settings, [*ours.models, *in_order(linked)], folder)


def visible_files(folder: Path, pattern: str) -> list[Path]:
    """Editors and macOS leave hidden copies beside the real files."""
    found = sorted(folder.rglob(pattern))
    return [path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts)]


def entries(graph: Graph) -> dict[str, schemas.Entry]:
    """Return what the schema files beside the user's models say."""
    folder = graph.own_folder
    return schemas.entries_in([*visible_files(folder, "*.yml"), *visible_files(folder, "*.yaml")]) if folder else {}


def render(renderer: Renderer, path: Path, config: dict[str, Any] | None = None) -> str:
    """Return the one statement that a user's file renders to."""
    import sqlglot

    with _blaming(path):
        query = renderer.render(path.read_text(encoding="utf-8-sig"), config)
        try:
            tokens = sqlglot.tokenize(query, "duckdb")
        except sqlglot.errors.TokenError:
            raise CaltrackError("A quote or a comment is never closed.") from None
        is_end = [token.token_type == sqlglot.TokenType.SEMICOLON for token in tokens]
        if all(is_end) or any(is_end[:-1]):
            raise CaltrackError("The file must hold exactly one select statement.")
    return query[: tokens[-1].start] if is_end[-1] else query


def build(connection: duckdb.DuckDBPyConnection, graph: Graph, models: Sequence[Model]) -> list[str]:
    """Rebuild the user's models among `models`. Drop those of the last run that the graph lacks, with a warning."""
    current = [model.relation.identifier for model in graph.models if model.is_own]
    earlier = metadata.read(connection, _PROPERTY) or []
    if not current and not earlier:
        return []
    models = [model for model in models if model.is_own]
    kept = set(current) - {model.relation.identifier for model in models}
    dropped = [name for name in earlier if name not in kept and _drop(connection, name)]
    renderer, described = Renderer(graph.settings, graph.ref, Adapter(connection)), entries(graph)
    for model in models:
        query, table = render(renderer, model.path), model.relation.identifier
        with _blaming(model.path):
            if catalog.find(connection, table):
                raise CaltrackError(f"The database already has a table or view called {table}. Rename the model.")
            if udfs.are_called_in(query):
                if model.materialized == "view":
                    raise CaltrackError("A view cannot call a caltrack_ function, which needs Python. Make it a table.")
                udfs.register(connection)
            connection.execute(f"create {model.materialized} {model.relation} as {query}")
        catalog.describe(connection, table, described.get(model.name, {}), kind=model.materialized)
    metadata.write(connection, _PROPERTY, current)
    if stale := [name for name in dropped if name not in current]:
        return [f"Dropped {', '.join(stale)}, which your models made in the last run. To keep them, give --models."]
    return []


def drop_all(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Drop what the user's models made in the last run, and return its names."""
    return [name for name in metadata.read(connection, _PROPERTY) or [] if _drop(connection, name)]


def _drop(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    """The user may since have put a table of their own in its place."""
    stored = catalog.find(connection, name)
    if stored is None or not stored.is_ours:
        return False
    catalog.drop_ours(connection, name)
    return True


def _parse(path: Path, settings: Settings) -> Model:
    refs: set[str] = set()
    inputs: set[str] = set()
    config: dict[str, Any] = {}
    render(Renderer.parsing(settings, refs, inputs), path, config)
    if unknown := sorted(config.keys() - _OPTIONS):
        raise CaltrackError(f"{path}: config() takes {', '.join(_OPTIONS)}, not {unknown[0]}.")
    if (materialized := config.get("materialized", "table")) not in ("table", "view"):
        raise CaltrackError(f"{path}: A model can be materialized as a table or a view, not as {materialized}.")
    relation = Relation("main", str(config.get("alias", path.stem)))
    return Model(path.stem, path, "", frozenset(refs), relation, materialized, {}, frozenset(inputs), is_own=True)


def _check_names(models: Sequence[Model], ours: Graph) -> None:
    taken = dict.fromkeys([*ours.names, *schemas.source_names()], "a table or model of caltrack-duck")
    for model in models:
        for name in {model.name.lower(), model.relation.identifier.lower()}:
            if name in taken:
                raise CaltrackError(f"{model.path}: The name {name} is taken by {taken[name]}. Rename the model.")
            taken[name] = str(model.path)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Name the file in whatever goes wrong. A template can raise any error that Python can."""
    try:
        yield
    except jinja2.TemplateSyntaxError as error:
        raise CaltrackError(f"{path}, line {error.lineno}: {first_line(error)}") from None
    except UnicodeDecodeError:
        raise CaltrackError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except Exception as error:
        raise CaltrackError(f"{path}: {first_line(error)}") from None

"""Renders models and macros with the part of dbt's Jinja context that they use."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NoReturn, Protocol

import jinja2
from jinja2.runtime import Macro

from caltrack_duck.dbt_package import project
from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.quoting import identifier

_ENVIRONMENT = jinja2.Environment(extensions=["jinja2.ext.do"], undefined=jinja2.StrictUndefined)
_REQUIRED = object()


@dataclass(frozen=True)
class Relation:
    schema: str
    identifier: str
    # Leaving the database out keeps views working when the file is renamed or attached.
    database: None = None

    def __str__(self) -> str:
        return identifier(self.schema, self.identifier)

    def include(self, database: bool) -> "Relation":
        return self


class Adapter(Protocol):
    """dbt's `adapter`, through which a model looks at the database."""

    def run_query(self, query: str) -> list[tuple[Any, ...]]: ...


class _Return(Exception):
    """Carries the value of dbt's `return()` out of a macro."""


class Renderer:
    """Renders with one set of settings. Without an adapter it is dbt's parse pass, where `execute` is false."""

    def __init__(self, settings: Mapping[str, Any], ref: Callable[[str], Relation], adapter: Adapter | None) -> None:
        self._settings = settings
        self._inputs: set[str] = set()
        self.macros = SimpleNamespace()
        self._context = {
            project.NAME: self.macros,
            "adapter": adapter,
            "execute": adapter is not None,
            "exceptions": SimpleNamespace(raise_compiler_error=_raise_error),
            "ref": lambda *package_and_name: ref(package_and_name[-1]),
            "run_query": adapter and adapter.run_query,
            "source": self._source,
            "target": SimpleNamespace(schema="main"),
            "var": self._var,
        }
        for path in sorted((project.ROOT / "macros").rglob("*.sql")):
            vars(self.macros).update(macros_in(path, self._context))

    @classmethod
    def parsing(cls, settings: Mapping[str, Any], refs: set[str], inputs: set[str]) -> "Renderer":
        """Return a renderer that adds the models and input tables that a source reads to the two sets."""

        def note_ref(name: str) -> Relation:
            refs.add(name)
            return Relation("main", name)

        renderer = cls(settings, note_ref, adapter=None)
        renderer._inputs = inputs
        return renderer

    def render(self, source: str, config: dict[str, Any] | None = None) -> str:
        """Return the SQL. What the source passes to `config()` goes into `config`."""

        def record(**options: Any) -> str:
            if config is not None:
                config.update(options)
            return ""

        return _compile(source).render(self._context, config=record)

    def _source(self, _source: str, table: str) -> Relation:
        self._inputs.add(table)
        return Relation("main", table)

    def _var(self, name: str, default: Any = _REQUIRED) -> Any:
        if default is _REQUIRED and name not in self._settings:
            raise CaltrackError(f"There is no setting called {name}.{suggest(name, self._settings)}")
        return self._settings.get(name, default)


def package_macros(settings: Mapping[str, Any]) -> SimpleNamespace:
    """Return the macros as Python functions, for SQL that is written outside the models."""
    return Renderer(settings, lambda name: Relation("main", name), adapter=None).macros


def macros_in(path: Path, context: Mapping[str, Any]) -> dict[str, Callable[..., Any]]:
    module = _compile(path.read_text(encoding="utf-8")).make_module({**context, "return": _raise_return})
    return {name: _returning(macro) for name, macro in vars(module).items() if isinstance(macro, Macro)}


@cache
def _compile(source: str) -> jinja2.Template:
    """Compiling takes longer than building a small portfolio, so the code is kept in Jinja's cache, if it can be."""
    with suppress(OSError, RuntimeError):
        store = _compiled_code()
        bucket = store.get_bucket(_ENVIRONMENT, source, None, source)
        if bucket.code is None:
            bucket.code = _ENVIRONMENT.compile(source)
            store.set_bucket(bucket)
        return jinja2.Template.from_code(_ENVIRONMENT, bucket.code, _ENVIRONMENT.make_globals(None))
    return _ENVIRONMENT.from_string(source)


@cache
def _compiled_code() -> jinja2.BytecodeCache:
    return jinja2.FileSystemBytecodeCache(pattern=f"caltrack_duck_{jinja2.__version__}_%s.cache")


def _returning(macro: Macro) -> Callable[..., Any]:
    def call(*args: Any, **kwargs: Any) -> Any:
        try:
            return macro(*args, **kwargs)
        except _Return as returned:
            return returned.args[0]

    return call


def _raise_return(value: Any) -> NoReturn:
    raise _Return(value)


def _raise_error(message: str) -> NoReturn:
    raise CaltrackError(message)

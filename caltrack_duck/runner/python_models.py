"""Runs a Python model with the part of dbt's `dbt` object that ours use."""

import runpy
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

import duckdb

from caltrack_duck.runner.graph import Model

_RESULT = "caltrack_model_result"


@contextmanager
def _raising_its_own_errors(result: Any) -> Iterator[Any]:
    """A stream may fit as DuckDB reads it. DuckDB would turn whatever stops that, even Ctrl-C, into one error."""
    failures: list[BaseException] = []

    def batches() -> Iterator[Any]:
        try:
            yield from result
        except (Exception, KeyboardInterrupt) as error:
            failures.append(error)
            raise

    try:
        yield result.from_batches(result.schema, batches()) if hasattr(result, "read_next_batch") else result
    except duckdb.Error:
        if failures:
            raise failures[0] from None
        raise


def build(connection: duckdb.DuckDBPyConnection, model: Model, refs: Mapping[str, str]) -> None:
    """`refs` has a query for each of the model's refs."""
    dbt = SimpleNamespace(ref=lambda name: connection.sql(refs[name]), config=lambda **_: None)
    with _raising_its_own_errors(runpy.run_path(str(model.path))["model"](dbt, connection)) as result:
        connection.register(_RESULT, result)
        if model.is_temporary:
            connection.execute(f"create temp table {model.name} as from {_RESULT}")
            connection.execute(f"create view {model.relation} as from temp.main.{model.name}")
        else:
            connection.execute(f"create table {model.relation} as from {_RESULT}")
    connection.unregister(_RESULT)


def drop_temporary(connection: duckdb.DuckDBPyConnection, models: Iterable[Model]) -> None:
    """Their rows never reach the file. Call it when all that reads them is built."""
    for model in models:
        if model.is_temporary:
            connection.execute(f"drop view {model.relation}; drop table temp.main.{model.name}")

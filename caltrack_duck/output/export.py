"""Writes a table or a query's rows as CSV, Parquet, xlsx or JSON."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

import duckdb
from duckdb import DuckDBPyRelation as Relation

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.output.files import replacing
from caltrack_duck.output.rows import stream
from caltrack_duck.quoting import identifier

# What a spreadsheet reads as the start of a formula. A signed number is only a number.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_SIGNED_NUMBER = r"[+-]\d+(\.\d+)?"
_TEXT_TYPES = ("varchar", "enum", "blob")


def export(connection: duckdb.DuckDBPyConnection, source: str | Relation, path: Path) -> None:
    """Write a table, given by name, or a relation, in the format that the path's suffix names."""
    writers: dict[str, Callable[[Relation, Path], None]] = {
        ".csv": write_csv,
        ".parquet": _write_parquet,
        ".xlsx": _write_xlsx,
        ".json": _write_json,
    }
    if (write := writers.get(path.suffix.lower())) is None:
        raise CaltrackError(f"Cannot tell what format {path} should have. End its name in {', '.join(writers)}.")
    relation = _table(connection, source) if isinstance(source, str) else source
    with replacing(path) as scratch:
        write(_with_unique_names(relation), scratch)


def write_csv(relation: Relation, path: Path) -> None:
    """CSV has no types, so an apostrophe is the only way to keep a spreadsheet from running text."""
    columns = []
    for position, (name, kind) in enumerate(zip(relation.columns, relation.types, strict=True), start=1):
        cell = _defused(f"cast(#{position} as varchar)") if kind.id in _TEXT_TYPES else f"#{position}"
        heading = f"'{name}" if re.match(_FORMULA, name) else name
        columns.append(f"{cell} as {identifier(heading)}")
    relation.project(", ".join(columns)).write_csv(str(path), header=True)


def write_json_array(relation: Relation, file: TextIO) -> None:
    """Write a list with one object a row. JSON has no infinity or NaN, so those become text."""
    relation = _with_unique_names(relation)
    fields = []
    for name, kind in zip(map(identifier, relation.columns), relation.types, strict=True):
        as_text = f"if(isfinite({name}), to_json({name}), to_json(cast({name} as varchar)))"
        fields.append(f"{name} := {as_text if kind.id in ('double', 'float') else name}")
    file.write("[")
    for number, (row,) in enumerate(stream(relation.project(f"to_json(struct_pack({', '.join(fields)}))"))):
        file.write(f"{',' if number else ''}\n{row}")
    file.write("\n]")


def _table(connection: duckdb.DuckDBPyConnection, name: str) -> Relation:
    tables = connection.sql(
        "select table_schema, table_name from information_schema.tables where table_catalog = current_database()"
    ).fetchall()
    for schema, table in tables:
        if name.lower() == f"{schema}.{table}".lower() or (schema == "main" and name.lower() == table.lower()):
            return connection.sql(f"from {identifier(schema, table)}")
    public = sorted(table for schema, table in tables if schema == "main")
    hint = suggest(name, public) or (f" It has {', '.join(public)}." if public else " It is empty.")
    raise CaltrackError(f"The database has no table called {name}.{hint}")


def _with_unique_names(relation: Relation) -> Relation:
    """A join can give two columns one name, and a JSON object would keep only one of them."""
    taken: set[str] = set()
    columns = []
    for position, name in enumerate(relation.columns, start=1):
        while name.lower() in taken:
            name += f"_{position}"
        taken.add(name.lower())
        columns.append(f"#{position} as {identifier(name)}")
    return relation.project(", ".join(columns))


def _defused(text: str) -> str:
    is_formula = f"regexp_matches({text}, '{_FORMULA}') and not regexp_full_match({text}, '{_SIGNED_NUMBER}')"
    return f"if({is_formula}, '''' || {text}, {text})"


def _write_parquet(relation: Relation, path: Path) -> None:
    relation.write_parquet(str(path))


def _write_json(relation: Relation, path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        write_json_array(relation, file)
        file.write("\n")


def _write_xlsx(relation: Relation, path: Path) -> None:
    from caltrack_duck.output import workbook

    workbook.write({"Sheet1": relation}, path)

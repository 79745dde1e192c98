"""Opens a table of the database, a file or a frame for one job."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.api import Database, connect
from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.quoting import identifier, parquet_source
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.files.unpacking import PlainFile, unpack
from caltrack_duck.readers.history import provenance
from caltrack_duck.readers.sources import frame_relation
from caltrack_duck.sampling import checks, files
from caltrack_duck.sampling.queries import Sql
from caltrack_duck.sampling.scratch import Scratch
from caltrack_duck.sampling.spellings import SampleContext
from caltrack_duck.sampling.tables import Table
from caltrack_duck.storage import catalog

_OF_EVERY_PROJECT = (*TABLES["projects"].columns, provenance.COLUMN)


@contextmanager
def opened(given: Any, db: Database | None, role: str, *columns: str | None) -> Iterator[Table]:
    """Yield a table. The `columns` find a file's header. Nothing temporary outlives the block."""
    label = str(given) if isinstance(given, str | os.PathLike) else f"The {role}"
    with ExitStack() as cleanup:
        scratch = Scratch((db or cleanup.enter_context(connect())).connection, cleanup)
        try:
            if name := stored_name(given, db):
                is_input = given.removeprefix("main.") in TABLES
                own = Sql(f"select columns(lambda name: name != '{provenance.COLUMN}') from {name}")
                yield Table(scratch, label, scratch.view(own) if is_input else name)
            elif isinstance(given, str | os.PathLike):
                yield _file_table(scratch, _existing(given, db), list(filter(None, columns)))
            else:
                yield _frame_table(scratch, label, given, role)
        except duckdb.Error as error:
            raise CaltrackError(f"{label}: {first_line(error)}") from error


@contextmanager
def opened_sites(db: Database, claimed: str) -> Iterator[Table]:
    """Yield `sites`, with the other columns of `projects`."""
    others = [name for name in catalog.columns(db.connection, "projects") if name.lower() not in _OF_EVERY_PROJECT]
    with opened("sites", db, "sites") as sites, opened("projects" if others else "sites", db, "projects") as projects:
        if not others:
            yield sites
            return
        if claim := projects.find(claimed):
            projects.check(projects.numeric(claim, if_missing=None))
            sites.check(sites.numeric(claim, if_missing=None) if sites.find(claim) else [])
        columns = [Sql(identifier(sites.find(name) or name)) for name in others]
        own = [identifier(name) for name in db.connection.sql(f"from {sites.name}").columns]
        read = {name: Table.number if name == claim else Table.text for name in others}
        cells: dict[str, Any] = {
            "site_columns": Sql(", ".join(name for name in own if name not in columns)),
            "columns": columns,
            "claims": projects.number(claim) if claim else 0,
            "picks": [Sql("claimed" if name == claim else f"agreed_{n}") for n, name in enumerate(others, 1)],
            "of_projects": [read[name](projects, name) for name in others],
            "of_sites": [read[name](sites, sites.find(name)) for name in others],
        }
        ids = {"site_id": sites.text("site_id"), "project_site": projects.text("site_id")}
        joined = sites.view(sites.query("sites_with_projects", projects=projects.name, **ids, **cells))
        yield sites.replaced(joined, "sites, with projects,")


def stored_name(given: Any, db: Database | None) -> Sql | None:
    """Return the quoted name of the table or view that `given` names, if the database has one."""
    if db is None or not isinstance(given, str):
        return None
    schema, _, name = given.partition(".")
    for parts in (("main", given), (schema, name)):
        if catalog.find(db.connection, parts[1], parts[0]):
            return Sql(identifier(*parts))
    return None


def _existing(given: str | os.PathLike[str], db: Database | None) -> Path:
    if not Path(given).is_file():
        hint = ", and the database has no such table" if db else ". If it is a table, name its database too"
        raise CaltrackError(f"There is no file {given}{hint}.")
    return Path(given)


def _file_table(scratch: Scratch, path: Path, wanted: list[str]) -> Table:
    context = SampleContext(str(path))
    try:
        members = unpack(path)
        file = next(members)
        table = _parquet(scratch, file, context) if file.kind == "parquet" else _cells(scratch, file, wanted, context)
        if next(members, None):
            raise CaltrackError("The archive holds several files. Unpack it, and name one.")
    except (CaltrackError, OSError, UnicodeError) as error:
        raise CaltrackError(f"{path}: {error}") from None
    for message in context.warnings:
        checks.warn(f"{path}: {message}")
    return table


def _parquet(scratch: Scratch, file: PlainFile, context: SampleContext) -> Table:
    import pyarrow.parquet

    query = Sql(f"from {parquet_source(file.path)}")
    # An unpacked copy does not last.
    name = scratch.view(query, "table" if file.wrappers else "view")
    return Table(scratch, context.name, name, headings=pyarrow.parquet.read_schema(file.path).names)


def _cells(scratch: Scratch, file: PlainFile, wanted: list[str], context: SampleContext) -> Table:
    header, name = files.find_header(file, wanted, context), scratch.name("table")
    lines = files.load(scratch.connection, name, file, header, context)
    named = {f"c{index}": heading for index, heading in enumerate(header.names) if heading}
    columns = ", ".join(f"{column} as {identifier(heading)}" for column, heading in named.items())
    view = scratch.view(Sql(f"select {columns} from {name}"))
    return Table(scratch, context.name, view, list(named.values()), lines, header.grid.separator)


def _frame_table(scratch: Scratch, label: str, given: Any, role: str) -> Table:
    if isinstance(given, duckdb.DuckDBPyRelation):
        return Table(scratch, label, scratch.register(given), headings=given.columns)
    if isinstance(given, dict):
        import pandas as pd

        try:
            given = pd.DataFrame(given)
        except ValueError as error:
            raise CaltrackError(f"The {role} must give each column a list of the same length: {error}") from None
    name = scratch.register(frame_relation(scratch.connection, role, given))
    headings = given.column_names if hasattr(type(given), "column_names") else getattr(given, "columns", [])
    return Table(scratch, label, name, headings=[str(heading) for heading in headings])

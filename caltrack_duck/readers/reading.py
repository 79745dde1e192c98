"""Recognises what a file or a frame holds, and takes the quickest path that reads it rightly."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import identifier, literal, parquet_source
from caltrack_duck.readers import direct
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.fast_csv import staging
from caltrack_duck.readers.files import decoding, delimited, json_rows, workbook
from caltrack_duck.readers.files.grid import Grid, Row
from caltrack_duck.readers.files.unpacking import PlainFile
from caltrack_duck.readers.selection import STAGED, Selection

if TYPE_CHECKING:
    import pandas as pd

PARSED = "caltrack_parsed"

_TYPES = {Kind.TEXT: "varchar", Kind.NUMBER: "double", Kind.FLAG: "boolean"}


def read_file(connection: duckdb.DuckDBPyConnection, file: PlainFile, context: Context) -> Selection:
    if file.kind == "parquet":
        return read_relation(connection, parquet_source(file.path), "Parquet", context)
    if file.kind == "xlsx":
        return _read_grids(connection, workbook.grids(file.path, context.options.sheet), context)
    if (rows := staging.stage(connection, file.path, context)) and direct.stays_plain(connection, rows, context):
        return rows
    connection.execute(f"drop table if exists {STAGED}")
    context.forget()
    text = decoding.text_file(file.path, context)
    try:
        return _read_text(connection, text, context)
    except UnicodeError as error:
        remedy = context.remedy("encoding", "NAME")
        raise CaltrackError(f"It is cut short, or is not all in {text.encoding} ({error}). {remedy}.") from None


def read_relation(connection: duckdb.DuckDBPyConnection, source: str, kind: str, context: Context) -> Selection:
    context.format = kind
    keys = "".join(f", {literal(value)} as {identifier(key)}" for key, value in context.named_keys.items())
    grid = Grid(kind, partial(_relation_rows, connection, f"(select *{keys} from {source})"), has_header_first=True)
    if (rows := direct.select(connection, source, context)) and direct.stays_plain(connection, rows, context):
        return rows
    context.forget()
    return _read_grids(connection, [grid], context)


def _relation_rows(connection: duckdb.DuckDBPyConnection, source: str) -> Iterator[Row]:
    yield 0, connection.sql(f"from {source}").columns
    texts = connection.sql(f"select coalesce(cast(columns(*) as varchar), '') from {source}").to_arrow_table()
    rows = (row for batch in texts.to_batches() for row in zip(*(each.to_pylist() for each in batch), strict=True))
    yield from enumerate(map(list, rows), 1)


def _read_text(connection: duckdb.DuckDBPyConnection, file: decoding.TextFile, context: Context) -> Selection:
    from caltrack_duck.readers.layouts import published

    if (rows := published.read_text(file, context)) is not None:
        return _register(connection, rows, context)
    if re.match(r"<[?!a-zA-Z][^>]*>", file.head()):
        raise CaltrackError("It is a web page, or XML other than Green Button. Download the data again, or as CSV.")
    return _read_grids(connection, text_grids(file), context)


def text_grids(file: decoding.TextFile) -> list[Grid]:
    return [json_rows.grid(file)] if json_rows.is_json(file.head()) else delimited.grids(file)


def _read_grids(connection: duckdb.DuckDBPyConnection, grids: list[Grid], context: Context) -> Selection:
    from caltrack_duck.readers.layouts import general, published

    rows = published.read_table(grids, context)
    return _register(connection, general.read(grids, context) if rows is None else rows, context)


def _register(connection: duckdb.DuckDBPyConnection, rows: "pd.DataFrame", context: Context) -> Selection:
    import pyarrow as pa

    from caltrack_duck.readers.file_clock import place

    rows = place(rows, context)
    connection.register(PARSED, pa.Table.from_pandas(rows, preserve_index=False))
    columns = {}
    for name, dtype in rows.dtypes.items():
        moment = "varchar" if dtype.kind != "M" else "timestamptz" if hasattr(dtype, "tz") else "timestamp"
        kind = context.table.columns.get(name, Kind.NUMBER if dtype.kind == "f" else Kind.TEXT)
        columns[name] = f"cast({identifier(name)} as {_TYPES.get(kind, moment)})"
    return Selection(PARSED, columns)

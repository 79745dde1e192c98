"""Hands fits to DuckDB as a stream, so that memory does not grow with their number."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedRandom

import pyarrow as pa

from caltrack_duck.errors import CaltrackError

# DuckDB stores a batch of this size as it comes, and copies smaller ones together first.
_ROW_GROUP = 122_880


def streamed(parts: Iterable[pa.Table], schema: pa.Schema) -> pa.RecordBatchReader:
    """Take each part as DuckDB asks for it, so making one must not need the connection."""
    batches = (batch for part in parts for batch in part.to_batches())
    return pa.RecordBatchReader.from_batches(schema, _regrouped(batches, _ROW_GROUP))


def spooled(
    parts: Iterable[pa.Table | pa.RecordBatch], schema: pa.Schema, rows: int = _ROW_GROUP
) -> pa.RecordBatchReader:
    """Take all parts now, since a connection cannot write while it is being read from. Return them `rows` at a time."""
    with writing_scratch() as file, pa.ipc.new_stream(file, schema) as writer:
        for part in parts:
            writer.write(part)

    def batches() -> Iterator[pa.RecordBatch]:
        with file:
            yield from _regrouped(pa.ipc.open_stream(file), rows)

    return pa.RecordBatchReader.from_batches(schema, batches())


@contextmanager
def writing_scratch() -> Iterator[BufferedRandom]:
    """Give a temporary file to write. Unless that fails, it stays open, to be read from its start."""
    try:
        with ExitStack() as on_failure:
            file = on_failure.enter_context(tempfile.TemporaryFile())
            yield file
            file.seek(0)
            file.flush()
            on_failure.pop_all()
    except OSError as error:
        raise CaltrackError(
            f"Cannot keep the fits' working files in {tempfile.gettempdir()}: {error.strerror or error}. Free some "
            "space there, or set TMPDIR to another folder. Nothing was changed."
        ) from error


def _regrouped(batches: Iterable[pa.RecordBatch], rows: int) -> Iterator[pa.RecordBatch]:
    held: list[pa.RecordBatch] = []
    room = rows
    for batch in batches:
        rest = batch
        while len(rest) >= room:
            yield from _joined([*held, rest[:room]])
            held, rest, room = [], rest[room:], rows
        held.append(rest)
        room -= len(rest)
    if held:
        yield from _joined(held)


def _joined(batches: list[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    yield from pa.Table.from_batches(batches).combine_chunks().to_batches()

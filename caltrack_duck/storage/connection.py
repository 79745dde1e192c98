"""Opens a database file, and changes it all at once or not at all."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from caltrack_duck.errors import CaltrackError, LockedError, first_line
from caltrack_duck.storage import metadata
from caltrack_duck.storage.file_locks import is_database

IN_MEMORY = ":memory:"
# What DuckDB says when a commit reached its log, and the checkpoint after it failed.
_SAVED = "COMMIT succeeded and is durable"
_DISK_FULL = re.compile("No space left|File too large|quota exceeded")
# As POSIX says it, as Windows does in English and in any language, and as a connection of this process does.
_LOCKED = re.compile("Could not set lock|being used by another process|File is already open in|different configuration")
_SECONDS_BETWEEN_TRIES = 0.2
_NO_DOWNLOADS = {"autoinstall_known_extensions": "false", "autoload_known_extensions": "false"}


def open_database(
    path: str,
    *,
    read_only: bool = False,
    threads: int | None = None,
    memory_limit: str | None = None,
    wait: float = 0,
) -> duckdb.DuckDBPyConnection:
    # An absolute path cannot be taken for the name of a cloud service.
    path = path if path == IN_MEMORY else str(Path(path).absolute())
    connection = _connect(path, read_only, time.monotonic() + wait)
    try:
        for name, value in _NO_DOWNLOADS.items():
            connection.execute(f"set {name} = {value}")
        connection.execute("set enable_progress_bar = false; set timezone = 'UTC'; set calendar = 'gregorian'")
        # By default a commit tidies up to a hundred row groups of the stored readings, which every rerun would pay for.
        connection.execute("set max_vacuum_tasks = 4")
        metadata.check_format(connection, path)
        _set_limits(connection, threads=threads, memory_limit=memory_limit)
    except BaseException:
        connection.close()
        raise
    return connection


def _connect(path: str, read_only: bool, deadline: float) -> duckdb.DuckDBPyConnection:
    while True:
        try:
            if path != IN_MEMORY:
                # Windows lets nothing read a file that is being written. DuckDB then says who has it.
                with suppress(PermissionError):
                    _prepare(Path(path), read_only)
            return duckdb.connect(path, read_only=read_only)
        except (duckdb.Error, OSError) as error:
            if not _LOCKED.search(str(error)):
                raise CaltrackError(f"Cannot open the database {path}: {first_line(error)}") from None
            if time.monotonic() >= deadline:
                process = re.search(r"PID (\d+)", str(error))
                raise LockedError(
                    f"{path} is locked by {f'process {process[1]}' if process else 'another connection'}. "
                    "Close it there and try again, or wait for it with --wait SECONDS. Nothing was changed."
                ) from None
        time.sleep(_SECONDS_BETWEEN_TRIES)


def _set_limits(connection: duckdb.DuckDBPyConnection, **limits: int | str | None) -> None:
    for name, value in limits.items():
        try:
            if value is not None:
                connection.execute(f"set {name} = ?", [value])
        except duckdb.Error as error:
            raise CaltrackError(f"Cannot set {name} to {value!r}: {first_line(error)}") from None


def _prepare(path: Path, read_only: bool) -> None:
    if path.exists():
        # DuckDB would open a CSV as a view in memory, and download an extension to open a SQLite file.
        if not is_database(path):
            raise CaltrackError(f"{path} is not a DuckDB database, and was left as it is. Name another file.")
    elif read_only:
        raise CaltrackError(f"There is no database at {path}. Check the path, or create it with `caltrack-duck run`.")
    else:
        create(path)


def create(path: Path, *, is_small: bool = False) -> None:
    """The format outlives this connection. Later ones take no options, and so can coexist with the user's own.

    Each table takes whole blocks, so small ones keep a small run's file small. But readings compress badly in them.
    """
    blocks = {"default_block_size": "16384"} if is_small else {}
    duckdb.connect(path, config={"storage_compatibility_version": "v1.4.0", **blocks, **_NO_DOWNLOADS}).close()


@contextmanager
def _streaming_readings(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """Where a query reads a view of the readings twice, DuckDB would hold all of them in memory to read it once."""
    [(before,)] = connection.execute("select current_setting('disabled_optimizers')").fetchall()
    connection.execute("set disabled_optimizers = ?", [f"common_subplan,{before}"])
    try:
        yield
    finally:
        with suppress(duckdb.Error):
            connection.execute("set disabled_optimizers = ?", [before])


@contextmanager
def transaction(connection: duckdb.DuckDBPyConnection, *, commit: bool = True) -> Iterator[None]:
    """Commit everything done inside, or nothing. A scratch database need not pay for the commit."""
    with _streaming_readings(connection), _all_or_nothing(connection, commit):
        yield


@contextmanager
def _all_or_nothing(connection: duckdb.DuckDBPyConnection, commit: bool) -> Iterator[None]:
    try:
        connection.begin()
    except duckdb.Error as error:
        raise CaltrackError(f"Cannot write to the database: {first_line(error)}") from None
    try:
        metadata.initialise(connection)
        yield
        if commit:
            connection.commit()
        else:
            connection.rollback()
    except BaseException as error:
        # A failed commit has already rolled back.
        with suppress(duckdb.Error):
            connection.rollback()
        if _SAVED in str(error):
            raise CaltrackError(
                "The change is saved in the .wal file beside the database, but could not be moved into it. "
                "Keep the two files together, free some space, and open the database again."
            ) from error
        if _was_interrupted(error):
            raise KeyboardInterrupt from None
        if cause := _shortage(error):
            raise CaltrackError(f"{cause} Nothing stored was changed.") from error
        if isinstance(error, duckdb.Error):
            raise CaltrackError(f"{first_line(error)} Nothing stored was changed.") from error
        raise


def _was_interrupted(error: BaseException | None) -> bool:
    """DuckDB turns a Ctrl-C into other errors, depending on what it was doing."""
    if error is None:
        return False
    is_duckdbs = isinstance(error, duckdb.InterruptException) or str(error) == "Query interrupted"
    return is_duckdbs or isinstance(error, KeyboardInterrupt) or _was_interrupted(error.__cause__)


def _shortage(error: BaseException | None) -> str | None:
    """Say what ran out, if that is what an error, or one behind it, comes to."""
    if error is None:
        return None
    if isinstance(error, MemoryError | duckdb.OutOfMemoryException) or "failed to pin block" in str(error):
        return f"Out of memory: {first_line(error)} Raise --memory-limit, or lower --threads."
    if isinstance(error, duckdb.Error | OSError) and _DISK_FULL.search(str(error)):
        return f"The disk is full: {first_line(error)}. Free some space, or put the database on another disk."
    return _shortage(error.__cause__ or error.__context__)

"""Writes a file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.scratch import folder_beside
from caltrack_duck.storage.file_locks import is_database


@contextmanager
def replacing(path: Path, *, is_ours: bool = False) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` only if the block ends without an error.

    A folder or a database is replaced only if the caller has found that it `is_ours`.
    """
    try:
        _check_target(path, is_ours)
        with folder_beside(path) as folder:
            yield folder / "partial"
            if path.is_dir():
                path.replace(folder / "earlier")
            (folder / "partial").replace(path)
    except OSError as error:
        raise CaltrackError(f"Cannot write {path}: {error.strerror or error}.") from None
    except duckdb.Error as error:
        raise CaltrackError(f"{path} was not written: {first_line(error)}") from None


def _check_target(path: Path, is_ours: bool) -> None:
    if not path.absolute().parent.is_dir():
        raise CaltrackError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
    if is_ours or not path.exists():
        return
    if not path.is_file():
        raise CaltrackError(f"Cannot write {path}: it is a folder or a device. Name a file.")
    if is_database(path):
        raise CaltrackError(f"{path} is a DuckDB database, and was left as it is. Name another file.")

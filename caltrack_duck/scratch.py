"""A folder in which to finish a file before it is moved into place."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def folder_beside(target: Path) -> Iterator[Path]:
    """The tempfile module's folders are private, and on Windows so is a file that is moved out of one."""
    folder = target.absolute().parent / f".caltrack-{uuid.uuid4().hex[:12]}"
    try:
        folder.mkdir()
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)

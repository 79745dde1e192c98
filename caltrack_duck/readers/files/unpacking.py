"""Takes files out of gzip and zip wrappers, and tells what kind of file each is from its first bytes."""

import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.storage.file_locks import is_database

# What the standard library raises for a damaged, encrypted or strangely compressed archive.
ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError)

_SIGNATURES = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip", b"PK\x05\x06": "zip", b"PAR1": "parquet"}
_UNREAD = {
    b"%PDF": "a PDF",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"\xfd7zXZ": "compressed with xz",
    b"BZh91": "compressed with bzip2",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"SQLite format": "a SQLite database",
}
# Utilities pack these beside the data, and typical years come with the same hours in other programs' formats.
_NOT_DATA = (".html", ".htm", ".xsl", ".xslt", ".xsd", ".css", ".pdf", ".png", ".jpg", ".md")
_BESIDE_EPW = (".ddy", ".stat", ".clm", ".wea", ".rain", ".pvsyst", ".binm")


@dataclass(frozen=True)
class PlainFile:
    name: str  # as the user knows it; a member of an archive is named like a file in a folder
    path: Path
    kind: str  # parquet, xlsx or text
    wrappers: tuple[str, ...] = ()


def is_hidden(name: str) -> bool:
    """Whether a file or folder is one of those that macOS, Windows, Excel and Spark leave about."""
    return name.startswith((".", "_", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def unpack(path: Path) -> Iterator[PlainFile]:
    """Yield the file, or each file inside it. An unpacked copy lasts until the next one is asked for."""
    size = path.stat().st_size
    budget = _Budget(min(max(size * limits.PACKING_RATIO, limits.ALWAYS_UNPACKED_BYTES), limits.UNPACKED_BYTES))
    return _unpack(str(path), path, (), budget)


@dataclass
class _Budget:
    limit: int
    spent: int = 0

    def check(self, size: int) -> None:
        if self.spent + size > self.limit:
            raise CaltrackError(
                f"It unpacks to over {self.limit // limits.MB:,} MB, the limit for an archive of its size. "
                "If it is sound, unpack it yourself."
            )

    def copy(self, packed: IO[bytes] | gzip.GzipFile, target: Path) -> None:
        with packed, target.open("wb") as out:
            while block := packed.read(limits.MB):
                self.check(len(block))
                self.spent += out.write(block)


def _unpack(name: str, path: Path, wrappers: tuple[str, ...], budget: _Budget) -> Iterator[PlainFile]:
    kind = kind_of(path)
    if kind not in ("gzip", "zip"):
        yield PlainFile(name, path, kind, wrappers)
        return
    if len(wrappers) >= limits.ARCHIVE_DEPTH:
        raise CaltrackError(f"It has archives nested over {limits.ARCHIVE_DEPTH} deep, the limit. Unpack it yourself.")
    with tempfile.TemporaryDirectory(prefix="caltrack-") as scratch:
        target = Path(scratch) / "unpacked"
        try:
            if kind == "gzip":
                budget.copy(gzip.GzipFile(path), target)
                yield from _unpack(name, target, (*wrappers, kind), budget)
                return
            with zipfile.ZipFile(path) as archive:
                budget.check(sum(member.file_size for member in archive.infolist()))
                if {"xl/workbook.xml", "xl/workbook.bin"} & set(archive.namelist()):
                    yield PlainFile(name, path, "xlsx", wrappers)
                    return
                for member in _data_members(archive):
                    budget.copy(archive.open(member), target)
                    yield from _unpack(f"{name}/{member}", target, (*wrappers, kind), budget)
        except ARCHIVE_ERRORS as error:
            what = "zip or xlsx" if kind == "zip" else kind
            raise CaltrackError(f"The {what} file is cut short, damaged or locked ({error}). Get it again.") from None


def kind_of(path: Path) -> str:
    if is_database(path):
        raise CaltrackError("The file is a DuckDB database. Keep it outside the inputs, or load it with --table.")
    with path.open("rb") as file:
        head = file.read(16)
    if not head:
        raise CaltrackError("The file is empty. Export or download it again.")
    for signature, what in _UNREAD.items():
        if head.startswith(signature):
            raise CaltrackError(f"The file is {what}. Save it as CSV, xlsx or Parquet, plain, gzipped or zipped.")
    return next((kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)), "text")


def _data_members(archive: zipfile.ZipFile) -> list[str]:
    if len(archive.infolist()) > limits.ARCHIVE_MEMBERS:
        raise CaltrackError(f"It holds over {limits.ARCHIVE_MEMBERS:,} files, the limit. Unpack it yourself.")
    members = sorted(
        name
        for name in archive.namelist()
        if not name.lower().endswith(("/", *_NOT_DATA, *_BESIDE_EPW))
        and not PurePosixPath(name).name.lower().startswith(("readme", "license", "metadaten_"))
        and not any(map(is_hidden, PurePosixPath(name).parts))
    )
    if not members:
        raise CaltrackError("The archive holds no data file.")
    return members

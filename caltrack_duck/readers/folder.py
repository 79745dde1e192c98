"""An input folder: a file or a subfolder per table, and optionally caltrack.toml."""

import tomllib
from glob import glob
from pathlib import Path
from typing import Any

from caltrack_duck import settings
from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.readers.files.unpacking import is_hidden
from caltrack_duck.readers.options import ReadOptions
from caltrack_duck.storage.file_locks import is_database

SETTINGS_FILE = "caltrack.toml"

_DATA_SUFFIXES = (".csv", ".tsv", ".psv", ".parquet", ".xlsx", ".xls", ".json", ".xml", ".zip", ".gz", ".epw")
_MOST_NAMED = 10


def table_paths(folder: Path) -> dict[str, Path]:
    if not folder.is_dir():
        raise CaltrackError(f"There is no folder at {folder}. Name one that holds sites, projects, usage and weather.")
    found: dict[str, Path] = {}
    for path in sorted(folder.iterdir()):
        name = path.name.partition(".")[0].lower()
        if name in found:
            raise CaltrackError(f"{folder} holds both {found[name].name} and {path.name}. Move both into {name}/.")
        if name in TABLES and ".duckdb" not in path.name:
            found[name] = path
    return found


def unread_files(folder: Path) -> list[str]:
    """Return a warning that names what looks like data, and is not named after a table."""
    read = table_paths(folder).values()
    unread = [
        f"{path.name}/" if path.is_dir() else path.name
        for path in sorted(folder.iterdir())
        if path not in read and _is_data(path)
    ]
    if not unread:
        return []
    table = next((name for name in TABLES if name in unread[0].lower()), "usage")
    names = ", ".join(unread[:_MOST_NAMED]) + (f" and {rest:,} more" if (rest := len(unread[_MOST_NAMED:])) else "")
    return [
        f"Not read, in {folder}: {names}. Only a file or folder with a table's own name is read, so put several files "
        f"of {table} in a folder {table}/. A name that starts with _ is passed over without this warning."
    ]


def _is_data(path: Path) -> bool:
    name = path.name.lower()
    if is_hidden(name) or ".duckdb" in name:
        return False
    if path.is_dir():
        return any(inner.name.lower().endswith(_DATA_SUFFIXES) for inner in path.glob("[!._]*"))
    return name.endswith(_DATA_SUFFIXES) or name.startswith(tuple(TABLES))


def files_in(path: Path) -> list[Path]:
    """Return a file, a folder's files or a pattern's, less hidden ones and Spark's or Excel's markers."""
    if path.is_file():
        return [path]
    root = next(each for each in (path, *path.parents) if each.exists())
    matches = [root / name for name in glob(str(path.relative_to(root)), root_dir=root, recursive=True)]  # noqa: PTH207
    files = {file for match in matches for file in (match, *match.rglob("*")) if file.is_file()}
    return sorted(file for file in files if not any(map(is_hidden, file.relative_to(root).parts)))


def settings_file(folder: Path) -> Path | None:
    return folder / SETTINGS_FILE if (folder / SETTINGS_FILE).is_file() else None


def read_settings(path: Path | None) -> settings.Settings:
    given = {name: value for name, value in _read_toml(path).items() if name not in TABLES}
    return settings.check(given, where=f"{path}: ")


def read_options(table: str, *paths: Path | None) -> ReadOptions:
    """Return what each caltrack.toml says under [table], the later ones winning."""
    options = ReadOptions()
    for path in paths:
        if not isinstance(given := _read_toml(path).get(table, {}), dict):
            raise CaltrackError(f"{path}: {table} must be a section: write [{table}] on a line of its own.")
        options = options.updated(given, f"{path}: ")
    return options


def _read_toml(path: Path | None) -> dict[str, Any]:
    if path is None:
        return {}
    if not path.is_file() or is_database(path):
        raise CaltrackError(f"There is no file of settings at {path}. Name a caltrack.toml.")
    content = path.read_bytes()
    try:
        return tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise CaltrackError(f"{path} is not valid TOML in UTF-8: {error}") from None

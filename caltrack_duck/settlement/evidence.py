"""Evidence: an input folder that gives a settlement's results again, and the check of a run against it."""

import hashlib
import json
import math
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.output.results import Results
from caltrack_duck.quoting import parquet_source
from caltrack_duck.readers import folder as input_folder
from caltrack_duck.scratch import folder_beside
from caltrack_duck.settings import DECLARED, Settings
from caltrack_duck.settlement import inputs
from caltrack_duck.settlement.summary import Settlement
from caltrack_duck.version import __version__

# A name that starts with _ is no input.
_RECORD = "_settlement"
_MANIFEST = f"{_RECORD}/manifest.json"
# The results that a rerun must give again, and what a row of each is about.
_COMPARED = {
    "stated_savings": "fuel, unit",
    "stated_site_monthly_savings": "site_id, fuel, month, unit",
    "stated_event_savings": "scope, program, group_column, group_value, event_id, site_id",
}


def write(connection: duckdb.DuckDBPyConnection, folder: Path, settings: Settings, draft: Settlement) -> Settlement:
    """Write the folder whole, and add its checksums to the draft. So no settlement is recorded without its evidence."""
    folder, results = folder.absolute(), Results(connection)
    recorded = {name: f"from main.{name}" for name in (*_COMPARED, "contract_earnings") if results.has(name)}
    recorded |= {name: f"from new_{name}" for name in ("settlements", "settlement_lines", "settlement_sites")}
    tables = inputs.queries(connection) | {f"{_RECORD}/{name}": query for name, query in recorded.items()}
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise CaltrackError(f"{folder} is there already, and evidence is never written over. Name a new folder.")
        folder.parent.mkdir(parents=True, exist_ok=True)
        with folder_beside(folder) as parent:
            scratch = parent / "partial"
            (scratch / _RECORD).mkdir(parents=True)
            for name, query in tables.items():
                connection.sql(query).write_parquet(str(scratch / f"{name}.parquet"), compression="zstd")
            lines = [f"{name} = {_toml(settings[name])}\n" for name in DECLARED if settings[name] not in (None, [])]
            (scratch / input_folder.SETTINGS_FILE).write_text("".join(lines), encoding="utf-8")
            facts = {"settlement_id": draft.settlement_id, "through": str(draft.through), "version": __version__}
            checksums = _checksums(scratch)
            (scratch / _MANIFEST).write_text(json.dumps(facts | {"sha256": checksums}, indent=2), encoding="utf-8")
            checksums[_MANIFEST] = _sha256(scratch / _MANIFEST)
            if folder.exists():
                folder.rmdir()
            scratch.rename(folder)
    except OSError as error:
        raise CaltrackError(f"Cannot write {folder}: {error.strerror or error}. Nothing was settled.") from None
    connection.execute(
        "insert into new_settlement_evidence select ?, ?, unnest(?), unnest(?), false",
        [draft.settlement_id, str(folder), list(checksums), list(checksums.values())],
    )
    return replace(draft, evidence=str(folder), checksum=checksums[_MANIFEST])


def verify(connection: duckdb.DuckDBPyConnection, folder: object) -> dict[str, Any]:
    """If a folder that was just run is evidence, return whether it `matches`, its `faults`, and `lines` to show."""
    if not isinstance(folder, str | os.PathLike) or not (Path(folder) / _RECORD).is_dir():
        return {}
    folder, results = Path(folder), Results(connection)
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
        title = f"Evidence of settlement {manifest['settlement_id']}, through {manifest['through']}"
        title += f", written by version {manifest['version']}"
        recorded, found = dict(manifest["sha256"]), _checksums(folder)
    except (OSError, ValueError, KeyError, TypeError) as error:
        return {"matches": False, "faults": [f"The evidence's {_MANIFEST} cannot be read: {first_line(error)}"]}
    faults = []
    if altered := sorted(name for name in recorded | found if recorded.get(name) != found.get(name)):
        faults.append(f"The evidence has been altered: its checksums do not match {', '.join(altered)}.")
    checksum = _sha256(folder / _MANIFEST)
    if results.has("settlement_evidence"):
        kept = [row for row in results.table("settlement_evidence") if row["file"] == _MANIFEST]
        if checksum not in {row["sha256"] for row in kept}:
            faults.append("The evidence's checksum is not one that this database's ledger has.")
    for name, keys in _COMPARED.items():
        file = f"{_RECORD}/{name}.parquet"
        if file in altered or (file in recorded) != results.has(name):
            faults.append(f"The stated savings cannot be compared in {name}.")
        elif file in recorded and (count := _differences(connection, name, keys, folder / file)):
            faults.append(f"The stated savings do not match the recorded ones, in {counted(count, 'row')} of {name}.")
    verdict = faults or ["The stated savings match the recorded ones, and every file is as it was written."]
    lines = [title, *(f"  {line}" for line in verdict), f"  Its checksum, which the ledger keeps, is {checksum}."]
    return {"matches": not faults, "checksum": checksum, "faults": faults, "lines": lines}


def _differences(connection: duckdb.DuckDBPyConnection, name: str, keys: str, file: Path) -> int:
    """Another machine's sums differ in their last digits."""
    sides = f"select *, 1 as sign from main.{name} union all by name select *, -1 as sign from {parquet_source(file)}"
    moved = " or ".join(
        f"abs(sum(sign * {each})) > 1e-6 + 1e-7 * sum(abs(counterfactual)) or count({each}) = 1"
        for each in ("savings", "uncertainty")
    )
    return len(connection.sql(f"select 1 from ({sides}) group by {keys} having count(*) != 2 or {moved}"))


def _checksums(folder: Path) -> dict[str, str]:
    """Of all that a run reads, and of the recorded results. A database beside them is neither."""
    read = [*input_folder.table_paths(folder).values(), folder / input_folder.SETTINGS_FILE]
    files = [file for path in read if path.exists() for file in input_folder.files_in(path)]
    files += (folder / _RECORD).glob("[!.]*.parquet")
    return {file.relative_to(folder).as_posix(): _sha256(file) for file in sorted(files)}


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _toml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name} = {_toml(each)}" for name, each in value.items() if each is not None) + "}"
    return "inf" if value == math.inf else json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")

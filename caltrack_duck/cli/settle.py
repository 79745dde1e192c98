"""`caltrack-duck settle`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from caltrack_duck import api
from caltrack_duck.cli.common import DatabaseOption, JsonOption, WaitOption, say, say_json, warn, writing
from caltrack_duck.errors import CaltrackError


def settle(
    db: DatabaseOption,
    through: Annotated[str | None, Option(metavar="DATE", help="The last day to pay for: 2024-03-31.")] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Show what is due, and record nothing.")] = False,
    evidence: Annotated[
        Path | None, Option(metavar="FOLDER", help="Also write a new input folder that gives these results again.")
    ] = None,
    accept_settings: Annotated[
        bool, Option("--accept-settings", help="Settle although the settings differ from the last settlement's.")
    ] = False,
    void: Annotated[
        int | None, Option(metavar="NUMBER", help="Void this settlement, which must be the latest, and make none.")
    ] = None,
    reason: Annotated[str | None, Option(help="Why it is void.")] = None,
    as_json: JsonOption = False,
    wait: WaitOption = 0,
) -> None:
    """Record what each contract is due: all that it has earned, less what it was paid before.

    For example: caltrack-duck settle --through 2024-03-31 --db program.duckdb
    """
    if (through is None) == (void is None) or (reason if void is None else dry_run or evidence or accept_settings):
        raise CaltrackError("Give --through DATE to settle, or else only --void NUMBER and its --reason.")
    opened = api.connect(db, read_only=True, wait=wait) if dry_run or not db.exists() else writing(db, wait=wait)
    facts: dict[str, Any]
    with opened as database:
        if void is not None:
            database.void_settlement(void, reason or "")
            facts, text = {"voided": void, "warnings": []}, f"Settlement {void} is void, and stays on record."
        else:
            made = database.settle(through or "", dry_run=dry_run, evidence=evidence, accept_settings=accept_settings)
            facts, text = made.to_dict(), str(made)
    for message in facts["warnings"]:
        warn(message)
    if as_json:
        say_json(facts)
    else:
        say(text)

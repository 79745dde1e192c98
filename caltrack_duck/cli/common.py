"""What the commands share: the database option, warnings and progress."""

import json
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any, TextIO

import duckdb
import typer

from caltrack_duck import api
from caltrack_duck.cli.interrupts import interruptible
from caltrack_duck.display.text import printable
from caltrack_duck.runner.build import Progress
from caltrack_duck.storage import connection

DatabaseOption = Annotated[Path, typer.Option("--db", metavar="FILE", help="The DuckDB database file.")]
ModelsOption = Annotated[
    Path | None, typer.Option("--models", metavar="FOLDER", help="Your own .sql models, which can ref() ours.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else, as the output.")]
WaitOption = Annotated[
    float, typer.Option(min=0, metavar="SECONDS", show_default=False, help="How long to wait for a locked database.")
]
ConfigOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A caltrack.toml of settings and reading options.")
]

_SECONDS_BETWEEN_REPORTS = 4


@contextmanager
def writing(path: Path, *, is_small: bool = False, **options: Any) -> Iterator[api.Database]:
    """Open a database for a command, and leave no new, empty file behind if the command fails."""
    is_new = not path.exists()
    if is_new and is_small and str(path) != connection.IN_MEMORY:
        # Connecting will say what is wrong with the path.
        with suppress(duckdb.Error, OSError):
            connection.create(path.absolute(), is_small=True)
    database = api.connect(path, **options)
    try:
        with database, interruptible(database.connection):
            # Closing would move the log into the file at once, so a commit may as well write there.
            database.connection.execute("set checkpoint_threshold = '1KB'")
            yield database
    except KeyboardInterrupt:
        print("Interrupted. The database holds its last complete load and run.", file=sys.stderr)
        raise typer.Exit(130) from None
    except Exception:
        # A log that outlives the connection holds a commit.
        if is_new and not path.with_name(f"{path.name}.wal").exists():
            path.unlink(missing_ok=True)
        raise


def say(text: object, file: TextIO | None = None) -> None:
    """Print lines that may quote the user's data."""
    print("\n".join(map(printable, str(text).split("\n"))), file=file)


def say_json(facts: Mapping[str, Any]) -> None:
    """Dates and money are written as text."""
    print(json.dumps({"ok": True, **facts}, default=str, ensure_ascii=False))


def warn(message: str) -> None:
    say(f"warning: {message}", sys.stderr)


@contextmanager
def reporting_progress() -> Iterator[Progress]:
    """Say every few seconds what a long job is doing. A short one says nothing."""
    start, finished, doing = time.monotonic(), threading.Event(), "starting"

    def update(step: str, done: int, total: int) -> None:
        nonlocal doing
        doing = f"step {done + 1} of {total}: {step}" if total > 1 else step

    def report() -> None:
        while not finished.wait(_SECONDS_BETWEEN_REPORTS):
            print(f"{time.monotonic() - start:4.0f} s  {doing}", file=sys.stderr)

    threading.Thread(target=report, daemon=True).start()
    try:
        yield update
    finally:
        finished.set()

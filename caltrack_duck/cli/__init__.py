"""The command line. Each command is a module that only calls the API."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from caltrack_duck.cli.common import say, say_json
from caltrack_duck.cli.flag_groups import GroupedHelp
from caltrack_duck.errors import CaltrackError
from caltrack_duck.version import __version__

# Each command's module, and its function or its group of commands there.
_COMMANDS = {
    "run": ("run", "run"),
    "plan": ("plan", "plan"),
    "load": ("load", "load"),
    "unload": ("unload", "unload"),
    "loads": ("unload", "loads"),
    "forget": ("forget", "forget"),
    "settle": ("settle", "settle"),
    "explain": ("explain", "explain"),
    "report": ("report", "report"),
    "export": ("export", "export"),
    "query": ("query", "query"),
    "compile": ("models", "compile_models"),
    "test": ("models", "test_models"),
    "lineage": ("models", "lineage"),
    "sample": ("sample", "app"),
    "weather": ("weather", "app"),
}
# With --json, these print an object even when they fail.
_SCHEDULED = ("run", "load", "settle", "plan")


def application(command: str | None = None) -> typer.Typer:
    """Return the command line. If the command is known already, the time to set up the others is saved."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in [command] if command in _COMMANDS else _COMMANDS:
        module, attribute = _COMMANDS[name]
        found = getattr(import_module(f"{__name__}.{module}"), attribute)
        if isinstance(found, typer.Typer):
            app.add_typer(found, name=name)
        else:
            app.command(name, cls=GroupedHelp)(found)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Measure energy savings by the CalTRACK methods, in a DuckDB file."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A terminal that cannot show "±" or a site's name should not end a finished run in a traceback.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    words = sys.argv[1:] if arguments is None else arguments
    try:
        application(words[0] if words else None)(arguments, prog_name="caltrack-duck")
    except CaltrackError as error:
        say(f"error: {error}", sys.stderr)
        if "--json" in words and words[0] in _SCHEDULED:
            say_json({"ok": False, "error": error.kind, "message": str(error)})
        sys.exit(error.exit_code)

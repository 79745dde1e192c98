"""The exceptions that users see."""

import difflib
from collections.abc import Iterable


class CaltrackError(ValueError):
    """Bad input, settings or database. The message gives the cause and the remedy."""

    # What the command line calls it in JSON, and exits with.
    kind, exit_code = "bad_input", 2


class LockedError(CaltrackError):
    """Another process has the database open. The same call may work later."""

    kind = "locked"


class TooFewMetersError(CaltrackError):
    """A run counted fewer meters than it was required to, and the last results were kept."""

    kind, exit_code = "too_few_meters", 1


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a sentence naming the known name that `name` is probably a slip for, or nothing."""
    close = difflib.get_close_matches(name, list(known), n=1)
    return f" Did you mean {close[0]}?" if close else ""


def first_line(error: BaseException) -> str:
    """Return what a library's error says, without the query or hints that follow it."""
    return str(error).strip().partition("\n")[0]

"""Lays out text for a terminal."""

import re
import textwrap
from collections.abc import Container, Sequence

_WIDTH = 100
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return _CONTROLS.sub(lambda found: repr(found[0])[1:-1], text)


def wrapped(text: str, hang: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent=hang, break_on_hyphens=False, break_long_words=False)


def aligned(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = [
        [text.rjust(widths[i]) if i in right else text.ljust(widths[i]) for i, text in enumerate(row)] for row in rows
    ]
    return ["  ".join(row).rstrip() for row in cells]

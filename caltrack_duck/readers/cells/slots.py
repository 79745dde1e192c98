"""Finds the headings of a table that has a row for each day and a column for each interval."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.spellings import DAY, take_apart

HOUR = 3600
PER_DAY = (24, 48, 96, 144, 288)

_TIME = r"(?:\d\d?(?:[:.h]\d\d){1,2}(?: ?[ap]\.?m\b\.?)?|\d\d? ?[ap]\.?m\b\.?|\b[0-2]\d[0-5]\d\b|noon|midnight)"
_CLOCKS = re.compile(rf"(?<![\d:])({_TIME})(?: ?(?:-|–|to) ?({_TIME}))?(?![\d:])", re.IGNORECASE)
_NUMBER = re.compile(r"(?<![\d.:])(\d{1,3})(?: ?(?:-|–|to) ?(\d\d?))?(?![\d.:])")
# What stands around a time without saying anything of the energy, and the marks of the hour that comes twice.
_AROUND = re.compile(
    r"\b(hours?|hr|h|he|hb|hh|interval|int|i|period|p|slot|time|t|end(ing)?|start(ing)?|beginning|at|dst|[abx])\b|\*",
    re.IGNORECASE,
)


class Slot(NamedTuple):
    column: int
    label: int  # seconds into the day, or the interval's number
    is_numbered: bool
    says_end: bool = False
    is_spare: bool = False  # it has no heading


def runs(header: list[str]) -> dict[str, tuple[Slot, ...]]:
    """Return each day's worth of columns, under what else their headings say, such as kWh."""
    if len(header) < PER_DAY[0]:
        return {}
    found: dict[tuple[str, bool], list[Slot]] = {}
    for column, heading in enumerate(header):
        text = heading.replace("_", " ").removeprefix("1900-01-01 ").removeprefix("1899-12-31 ")
        match = _CLOCKS.search(text) or _NUMBER.search(text)
        if match and (label := _label(match)) is not None:
            around = f"{text[: match.start()]} {text[match.end() :]}"
            is_numbered = match.re is _NUMBER and not match[2]
            says_end = not match[2] and re.search(r"\bend(ing)?\b", around, re.IGNORECASE) is not None
            rest = " ".join(re.sub(r"[()\[\]]", " ", _AROUND.sub(" ", around)).split())
            found.setdefault((rest, is_numbered), []).append(Slot(column, label, is_numbered, says_end))
    return {rest: tuple(run) for (rest, _), run in found.items() if _is_day(run)}


def _label(match: re.Match[str]) -> int | None:
    if match.re is _NUMBER:
        return int(match[1]) * (HOUR if match[2] else 1)
    text = {"noon": "12:00", "midnight": "0:00"}.get(match[1].lower(), match[1])
    spelt = take_apart(f"{text[:2]}:{text[2:]}" if text.isdigit() else re.sub(r"(?<=\d)[.h](?=\d)", ":", text))
    if spelt is None or spelt.seconds is None:
        return None
    # 0:59 is the last minute of an hour, and 0:01 to 1:00 is that hour too.
    return round(spelt.seconds / 300) * 300


def _is_day(run: list[Slot]) -> bool:
    labels = sorted({slot.label for slot in run})
    if len(labels) < PER_DAY[0] - 1:
        return False
    return numbered_step(labels) > 0 if run[0].is_numbered else labels[-1] - labels[0] >= DAY - 2 * HOUR


def numbered_step(labels: Iterable[int]) -> int:
    """Return the seconds in each of a day's numbered intervals, or 0 if the numbers are not those of whole days."""
    numbers = set(labels)
    is_run = bool(numbers) and min(numbers) <= 1 and max(numbers) - min(numbers) + 1 == len(numbers)
    return next((DAY // size for size in PER_DAY if is_run and len(numbers) in (size, size + size // 24)), 0)


def spare_hour(run: tuple[Slot, ...]) -> tuple[Slot, ...]:
    count = len(run) // 24 if len(run) in PER_DAY else 0
    return tuple(run[-1]._replace(column=run[-1].column + place + 1, is_spare=True) for place in range(count))


def starts(run: tuple[Slot, ...], stamps: str | None) -> tuple[list[int], int]:
    """Return the seconds into the day at which each column's interval starts, and their length."""
    labels, step = _starts([slot for slot in run if not slot.is_spare], stamps)
    return labels + [max(labels) + step * (place + 1) for place in range(len(run) - len(labels))], step


def _starts(run: list[Slot], stamps: str | None) -> tuple[list[int], int]:
    labels = [slot.label for slot in run]
    if run[0].is_numbered:
        step = numbered_step(labels)
        return [(label - min(labels)) * step for label in labels], step
    steps = Counter(later - earlier for earlier, later in pairwise(labels) if later > earlier)
    if not steps:
        raise CaltrackError("Its columns of times do not run from morning to night. Put them in order.")
    step = steps.most_common(1)[0][0]
    last = labels.index(max(labels))
    if labels[last + 1 : last + 2] == [0] and labels[last] + step == DAY:
        labels[last + 1] = DAY
    if 0 in labels and DAY in labels:
        raise CaltrackError("Its columns run from 0:00 to 24:00, so one midnight is another day's. Remove that column.")
    marks_ends = DAY in labels or stamps == "end" or (stamps is None and (run[0].says_end or min(labels) == step))
    return [label - step * marks_ends for label in labels], step

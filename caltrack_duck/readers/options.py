"""What a user can say about a file that the file does not say itself."""

import codecs
import math
import re
import zoneinfo
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Self

from caltrack_duck.errors import CaltrackError, suggest

_CHOICES = {"date_order": ("day-first", "month-first"), "decimal": ("point", "comma"), "stamps": ("start", "end")}
_FACTORS = ("therm_factor", "scale")
_TREATMENTS = ("import", "export", "net", "skip", "estimated")


@dataclass(frozen=True)
class ReadOptions:
    site: str | None = None
    station: str | None = None
    fuel: str | None = None
    unit: str | None = None
    time_zone: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    stamps: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # our name to the file's
    cumulative: bool | None = None  # None: the file has to show it
    therm_factor: float | None = None
    treat: Mapping[str, str] = field(default_factory=dict)  # a heading, or a word that labels rows, to its meaning
    header_row: int | None = None
    time_format: str | None = None
    scale: float | None = None
    table: str | None = None  # of a DuckDB file

    def updated(self, given: Mapping[str, Any], where: str = "") -> Self:
        """Return these options with the given ones checked and laid over them. None means not given."""
        checked = {name: _check(name, value, where) for name, value in given.items() if value is not None}
        merged = {name: {**getattr(self, name), **checked.get(name, {})} for name in ("columns", "treat")}
        return replace(self, **{**checked, **merged})


OPTION_NAMES = [option.name for option in fields(ReadOptions)]


def remedy(table: str, option: str, value: str) -> str:
    """Return how to give an option, wherever the reader of a message gives options."""
    typed, written = f'"{value}"' if " " in value else value, value if option in _FACTORS else f'"{value}"'
    return f"Give --{option.replace('_', '-')} {typed} (or {option} = {written} under [{table}] in caltrack.toml)"


def find_zone(name: str) -> str | None:
    """Return the IANA time zone of this name in any letter case."""
    return _zones().get(name.strip().lower())


@cache
def _zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in zoneinfo.available_timezones() - {"localtime"}}


def _check(name: str, value: Any, where: str) -> Any:
    if name not in OPTION_NAMES:
        raise CaltrackError(f"{where}There is no reading option called {name}.{suggest(name, OPTION_NAMES)}")
    if wanted := _wanted(name, value):
        raise CaltrackError(f"{where}The option {name} must be {wanted}, not {value!r}.")
    if name == "time_zone":
        if zone := find_zone(value):
            return zone
        hint = suggest(value, _zones().values()) or " Use an IANA name such as America/Chicago."
        raise CaltrackError(f"{where}There is no time zone called {value}.{hint}")
    if name == "encoding":
        return codecs.lookup(value).name
    return value.strip() if isinstance(value, str) else float(value) if name in _FACTORS else value


def _wanted(name: str, value: Any) -> str | None:
    """Return what the option should be, unless it is."""
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and 0 < value < math.inf
    are_pairs = isinstance(value, Mapping) and all(isinstance(each, str) for each in (*value, *value.values()))
    is_text = isinstance(value, str) and bool(value.strip())
    is_sound, wanted = {
        "columns": (are_pairs, 'pairs of our name and the file\'s, as in value = "Reading"'),
        "treat": (
            are_pairs and set(value.values()) <= set(_TREATMENTS),
            f"pairs of the file's word and one of {', '.join(_TREATMENTS)}, as in Solar=export",
        ),
        "cumulative": (isinstance(value, bool), "true or false"),
        "header_row": (is_number and isinstance(value, int), "the number of a line, counted from 1"),
        "time_format": (is_text and _is_time_format(value), "a format such as %d.%m.%Y %H:%M"),
        "encoding": (is_text and _is_encoding(value), "an encoding such as cp1252"),
        **dict.fromkeys(_FACTORS, (is_number, "a number above zero")),
        **{option: (is_text and value in choices, " or ".join(choices)) for option, choices in _CHOICES.items()},
    }.get(name, (is_text, "text"))
    return None if is_sound else wanted


def _is_time_format(text: str) -> bool:
    """Each code comes once, and a date has its year. strptime would pass over a zone's name, %Z."""
    codes = re.findall("%(.?)", text)
    is_whole = bool({"Y", "y"} & set(codes)) or not set(codes) & set("mdbBj")
    return is_whole and 0 < len(codes) == len(set(codes)) and set(codes) <= set("YymdbBjaAHIMSfpz")


def _is_encoding(name: str) -> bool:
    with suppress(LookupError, ValueError):
        return bool("a".encode(name))
    return False

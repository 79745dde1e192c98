"""NOAA spells one station's id in several ways. A file's rows go under the spelling that the database has."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context

GHCN_ID = re.compile(r"[A-Z]{3}[A-Za-z0-9_-]{8}")
_USAF = r"(?P<usaf>[A-Z\d]\d{5})"
_SPELLINGS = [_USAF + r"-?(?P<wban>\d{5})", _USAF, r"(?:[A-Z]{2}W000|WBAN:)(?P<wban>\d{5})"]


@dataclass(frozen=True)
class Numbers:
    """A station's USAF and WBAN numbers, as far as its id gives them."""

    usaf: str | None = None
    wban: str | None = None

    @classmethod
    def of(cls, station_id: str) -> Self:
        match = next(filter(None, (re.fullmatch(spelling, station_id) for spelling in _SPELLINGS)), None)
        given = match.groupdict() if match else {}
        return cls(**{name: number for name, number in given.items() if number.strip("9")})

    def is_same_station(self, other: "Numbers") -> bool:
        pairs = [pair for pair in ((self.usaf, other.usaf), (self.wban, other.wban)) if all(pair)]
        return bool(pairs) and all(ours == theirs for ours, theirs in pairs)


def digits(cell: str) -> str:
    """Return an id that was written out as a number, as in 725,120 or 725120.0, as its digits."""
    if re.fullmatch(r"\d{1,3}(?:[,.\s]\d{3})+", cell):
        return re.sub(r"\D", "", cell)
    return re.sub(r"^(\d+)[.,]0$", r"\1", cell)


def stored_id(given: str, context: Context) -> str:
    given = digits(given)
    if context.options.station:
        return given
    if re.fullmatch(r"\d[.,]\d+E\+\d+", given, re.IGNORECASE):
        raise CaltrackError(f"A spreadsheet rounded the station's id to {given}. {context.remedy('station', 'ID')}.")
    # A spreadsheet also drops the zero with which USAF numbers in northern Europe start.
    station_id = given.zfill(11) if re.fullmatch(r"\d{10}", given) else given
    for known in (context.known.site_station_ids, context.known.station_ids):
        if station_id in known:
            return station_id
        if len(spellings := _other_spellings(station_id, known)) == 1:
            context.note(f"Station {station_id} is stored as {spellings[0]}, the id it has in this database.")
            return spellings[0]
        if spellings:
            context.warn(
                f"Station {station_id} could be any of {', '.join(spellings)}, and is stored under its own id. "
                f"{context.remedy('station', 'ID')} to choose."
            )
            break
    return station_id


def _other_spellings(station_id: str, known: Collection[str]) -> list[str]:
    numbers = Numbers.of(station_id)
    parts = [number for number in (numbers.usaf, numbers.wban) if number]
    near = {other for part in parts for other in known if part in other}
    same = sorted(other for other in near if numbers.is_same_station(Numbers.of(other)))
    # ISD lists many airports a second time, for the years before they had a USAF number.
    return [other for other in same if not other.startswith("999999")] or same

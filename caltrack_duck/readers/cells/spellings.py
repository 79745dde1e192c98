"""Takes apart one date or time, however it is spelt."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from caltrack_duck.readers.cells.zones import ABBREVIATIONS

EPOCH = datetime(1970, 1, 1)
DAY = 86_400

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: number for number, name in enumerate(_NAMES.split(), 1) for size in (3, 4, 9)}
_ZONE_HOURS = {"z": 0} | {name: round(hours) for name, (hours, _) in ABBREVIATIONS.items()}
_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|[ ,]+)(?P<hour>\d\d?)(?=:| ?[ap]\.?m)(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    rf" ?(?P<zone>{'|'.join(_ZONE_HOURS)})? ?(?:(?P<sign>[+-])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


class Spelt(NamedTuple):
    """A day of 0 stands for a whole month, and a year of 0 for a time with no date."""

    year: int
    month: int
    day: int
    seconds: float | None = None  # into the day
    offset: int | None = None  # seconds ahead of UTC
    can_swap: bool = False  # written like 01/02/2024, and read here with the month first

    def swapped(self) -> "Spelt":
        return self._replace(month=self.day, day=self.month) if self.can_swap else self

    def is_plausible(self) -> bool:
        return 1 <= self.month <= 12 and self.day <= 31

    def midnight(self) -> int | None:
        """Return the date in seconds since 1970, if the calendar has it."""
        try:
            return (date(self.year, self.month, self.day or 1) - EPOCH.date()).days * DAY
        except ValueError:
            return None


def take_apart(cell: str) -> Spelt | None:
    text = " ".join(unicodedata.normalize("NFKC", cell[:60]).lower().split())
    if not text.isascii():
        return None
    text = re.sub(r"^((?:19|20)\d{6})[:t ](\d{4}(?:\d\d)?)$", r"\1\2", text)
    text = re.sub(r"(?<=\d[ t])\d\d?([.h][0-5]\d){1,2}$", lambda clock: re.sub("[.h]", ":", clock[0]), text)
    if re.fullmatch(r"\d{5,}([.,]\d+)?", text):
        return _from_number(text.replace(",", "."))
    if not (clock := _CLOCK.search(text)):
        return _from_date(text)
    day = _from_date(text[: clock.start()]) if clock.start() else Spelt(0, 0, 0)
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0) if hour <= 12 else 99
    seconds = hour * 3600 + int(clock["minute"] or 0) * 60 + float((clock["second"] or "0").replace(",", "."))
    if day is None or seconds > DAY or (day.year and not day.day):
        return None
    offset = _ZONE_HOURS[clock["zone"]] * 3600 if clock["zone"] else None
    if clock["sign"]:
        offset = int(f"{clock['sign']}1") * (int(clock["hours"]) * 3600 + int(clock["minutes"] or 0) * 60)
    return day._replace(seconds=seconds, offset=offset)


def by_format(cell: str, spelling: str) -> Spelt | None:
    """Read a cell by strptime's codes, and 24:00 too, which strptime refuses."""
    for text, days in ((cell, 0), (re.sub(r"(?<![\d.:/-])24(?=\D?00(\D?00)?$)", "00", cell), 1)):
        with suppress(ValueError):
            moment, codes = datetime.strptime(text, spelling), set(re.findall("%(.)", spelling))
            day = moment.year, moment.month, moment.day if codes & {"d", "j"} else 0
            seconds = (moment - moment.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds() + days * DAY
            offset = None if (ahead := moment.utcoffset()) is None else int(ahead.total_seconds())
            return Spelt(*(day if codes & {"Y", "y"} else (0, 0, 0)), seconds if codes & {"H", "I"} else None, offset)
    return None


def _from_number(text: str) -> Spelt | None:
    if match := re.fullmatch(r"((?:19|20)\d\d)([01]\d)(?:([0-3]\d)(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?)?", text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        return Spelt(year, month, day, hour * 3600 + minute * 60 + second if match[4] else None)
    number = float(text)
    if 20_000 <= number < 80_000:
        moment = _SPREADSHEET_EPOCH + timedelta(seconds=round(number * DAY))
        return Spelt(moment.year, moment.month, moment.day, round(number * DAY) % DAY or None)
    for per_second in (1, 10**3, 10**6, 10**9):
        if 2.5e8 <= number / per_second < 5e9:
            moment = EPOCH + timedelta(seconds=number / per_second)
            return Spelt(moment.year, moment.month, moment.day, number / per_second % DAY, offset=0)
    return None


def _from_date(text: str) -> Spelt | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text))
    if re.fullmatch(r"\d{8}", text):
        return _from_number(text)
    if not re.fullmatch(r"[a-z\d][a-z\d ./,-]*", text):
        return None
    parts = re.findall(r"[a-z]+|\d+", text)
    digits = [part for part in parts if part.isdigit()]
    sizes = "".join("y" if len(part) == 4 else "d" if len(part) <= 2 and int(part) else "?" for part in digits)
    sizes = sizes[:-1] + "d" if digits[-1:] == ["00"] and not sizes.startswith("y") else sizes
    values = [int(part) for part in digits]
    if len(parts) == len(digits) + 1 and (month := _MONTHS.get(next(part for part in parts if part.isalpha()))):
        if sizes in ("dy", "dd", "y", "d"):
            return Spelt(_full_year(values[-1]), month, values[0] if len(values) == 2 else 0)
        return Spelt(values[0], month, values[1]) if sizes == "yd" else None
    if len(parts) != len(digits):
        return None
    if sizes in ("ydd", "yd"):
        return Spelt(values[0], values[1], values[2] if len(values) == 3 else 0) if values[0] else None
    if sizes in ("ddy", "ddd"):
        return Spelt(_full_year(values[2]), values[0], values[1], can_swap=True)
    return Spelt(values[1], values[0], 0) if sizes == "dy" and "." not in text and values[1] else None


def _full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)

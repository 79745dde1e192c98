"""Reads the entries of the setting `holidays`."""

import re
import warnings
from calendar import MONDAY, SUNDAY, THURSDAY
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from caltrack_duck.settings.checks import Check

_WANTED = "dates such as 2024-05-27, spans such as 2024-08-05..2024-08-16, regions such as US or GB-ENG, or NERC"
_REGION = re.compile(r"([A-Z]{2,3})(?:-(\w+))?")
_LONGEST_SPAN_DAYS = 366


def _entry(entry: Any) -> str:
    """Return the entry as text. TOML and Python may give a date."""
    text = (entry.strftime("%Y-%m-%d") if isinstance(entry, date) else str(entry)).strip().upper()
    dates(text, years=[])
    return text


HOLIDAY = Check(_entry)


def dates(entry: str, years: Sequence[int]) -> list[date]:
    """Return the entry's dates. A region gives its public holidays in `years`."""
    if entry.upper() == "NERC":
        return [day for year in years for day in _nerc_holidays(year)]
    if region := _REGION.fullmatch(entry.upper()):
        return _public_holidays(region[1], region[2], years)
    start, _, end = entry.partition("..")
    try:
        first, last = date.fromisoformat(start), date.fromisoformat(end or start)
    except ValueError:
        raise ValueError(_WANTED) from None
    if not 0 <= (last - first).days < _LONGEST_SPAN_DAYS:
        raise ValueError("spans that run forward, for at most a year")
    return [first + timedelta(days) for days in range((last - first).days + 1)]


def likely_entry(time_zone: str) -> str:
    """Return the entry for the zone's country. Where that is not known, it is NERC, as it is for the United States."""
    import holidays
    import pytz  # type: ignore[import-untyped]

    countries = (code for code, zones in pytz.country_timezones.items() if time_zone in zones)
    country = next((code for code in countries if hasattr(holidays, code)), "US")
    return {"US": "NERC", "GB": "GB-ENG"}.get(country, country)


def _nerc_holidays(year: int) -> list[date]:
    """The six off-peak days of North America's power markets. One on a Sunday moves to Monday, but no other moves."""
    fixed = [date(year, 1, 1), date(year, 7, 4), date(year, 12, 25)]
    # Memorial Day, Labor Day and Thanksgiving: each one's earliest date, and its day of the week.
    moving = [(date(year, 5, 25), MONDAY), (date(year, 9, 1), MONDAY), (date(year, 11, 22), THURSDAY)]
    return [day + timedelta(1) if day.weekday() == SUNDAY else day for day in fixed] + [
        earliest + timedelta((weekday - earliest.weekday()) % 7) for earliest, weekday in moving
    ]


def _public_holidays(country: str, subdivision: str | None, years: Sequence[int]) -> list[date]:
    try:
        # Every possible year is asked for, and a calendar that starts later than those warns of it.
        with warnings.catch_warnings(action="ignore"):
            # Most runs name no region, and need not wait for this import.
            import holidays

            return list(holidays.country_holidays(country, subdiv=subdivision, years=years))
    except NotImplementedError:
        raise ValueError(_WANTED) from None

"""Settles whether dates such as 01/02/2024 put the day or the month first."""

import re
from collections.abc import Mapping

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.spellings import Spelt
from caltrack_duck.readers.context import Context

# Up to this share of dates may be in the other order. They are rejected, and the rest are read.
_STRAY_SHARE = 0.02


def swappable(spelt: Mapping[str, Spelt | None]) -> dict[str, Spelt]:
    """Return one cell for each date that could be read in two ways."""
    return dict({each[:3]: (cell, each) for cell, each in spelt.items() if each and each.can_swap}.values())


def settle(dates: dict[str, Spelt], order: str | None, context: Context) -> str:
    order = order or _shown(dates, context)
    if dates:
        _refuse_year_first(list(dates), context)
        context.note(f"Dates are {order}.")
    return order


def _refuse_year_first(cells: list[str], context: Context) -> None:
    """24-01-31 also reads as 24 January 2031. A column of readings has more different days than years."""
    dates = [re.match(r"\s*(\d\d)\D(\d\d?)\D(\d\d?)(?!\d)", cell) for cell in cells]
    parts = [[int(part) for part in date.groups()] for date in dates if date]
    if len(parts) < len(cells) or not all(month <= 12 and 1 <= day <= 31 for _, month, day in parts):
        return
    firsts, _, lasts = ([*column] for column in zip(*parts, strict=True))
    if max(lasts) - min(lasts) > max(10, max(firsts) - min(firsts)):
        remedy = context.remedy(
            "time_format", "%y-%m-%d".replace("-", cells[0][2]) + (" %H:%M" if ":" in cells[0] else "")
        )
        raise CaltrackError(f"Dates such as {cells[0]} seem to start with a two-digit year. {remedy}, or as they are.")


def _shown(dates: dict[str, Spelt], context: Context) -> str:
    month_first = [cell for cell, spelt in dates.items() if spelt.is_plausible() and spelt.day > 12]
    day_first = [cell for cell, spelt in dates.items() if spelt.swapped().is_plausible() and spelt.month > 12]
    either = [cell for cell, spelt in dates.items() if spelt.month != spelt.day and max(spelt[1:3]) <= 12]
    fewer, more = sorted([len(month_first), len(day_first)])
    if fewer > more * _STRAY_SHARE:
        problem = f"The dates mix day-first and month-first, as in {day_first[0]} and {month_first[0]}"
    elif more or not either:
        return "day-first" if len(day_first) > len(month_first) else "month-first"
    else:
        problem = f"Dates such as {either[0]} are ambiguous: they could be day-first or month-first"
    raise CaltrackError(f"{problem}. {context.remedy('date_order', 'day-first')}, or month-first.")

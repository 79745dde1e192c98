"""Gives the text of each column of times, once their cells have shown what their headings left open."""

import re

import pandas as pd

from caltrack_duck.readers.cells.columns import each, is_given
from caltrack_duck.readers.cells.headings import DATED_ROLES
from caltrack_duck.readers.cells.slots import numbered_step
from caltrack_duck.readers.cells.zones import clock_in
from caltrack_duck.readers.layouts.sections import Section

_DAYS_TO_1904 = 1462
_RANGE = re.compile(r"\s+(?:to|-|–|through)\s+|(?<=/\d{4})-(?=\d\d?/)|(?<=/\d\d)-(?=\d\d?/)", re.IGNORECASE)
_HOURS = r"(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?) ?(?:-|–|to) ?(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?)"


def settle_roles(section: Section) -> None:
    """Period may be a span, a time of day, an interval's number or a tariff's name, and Interval likewise."""
    roles = section.roles
    if roles.has("zone") and all(clock_in(cell) is None for cell in section["zone"].unique()[:100]):
        roles.release("zone")
    for role in ("slot", "period", "hour", "hour_ending"):
        if not roles.has(role) or section.cells.empty:
            continue
        cells = section[role][is_given(section[role])][:5000]
        is_timed = roles.has("start_time", "end_time", "clock") or (role == "slot" and roles.has("hour", "hour_ending"))
        if role.startswith("hour"):
            new = "slot" if section[role].eq("25").any() and not is_timed and roles.quantities else role
        elif not cells.str.contains(r"\d").any() or cells.str.fullmatch(r"\d{1,3}").all():
            new = "slot" if slot_length(section[role]) and not is_timed and roles.has("date", "read_date") else ""
        elif cells.str.fullmatch(rf"{_HOURS}|\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?").all():
            new = "" if is_timed else "clock"
        else:
            new = "period" if role == "period" else ""
        column = roles.columns.pop(role)
        roles.columns |= {new: column} if new else {}
    # Beside a time of day, a read date is the day of that time, and not the end of a bill.
    starts = section["start_time"][:50] if roles.has("start_time") else None
    is_clock = starts is not None and starts.str.contains(":").all() and not starts.str.len().max() > 11
    is_timed = roles.has("clock", "hour", "hour_ending", "slot") and not roles.has("start_time", "period", "month")
    if roles.has("read_date") and (is_clock or is_timed) and not roles.has("date"):
        roles.columns["date"] = roles.columns.pop("read_date")


def slot_length(cells: pd.Series) -> int:
    return numbered_step(int(cell) for cell in cells.unique() if cell.isascii() and cell.isdigit())


def texts(section: Section, declared: list[str], time_format: str | None) -> dict[str, pd.Series]:
    roles = section.roles
    found = {
        role: section[role] for role in roles.columns if role in {*DATED_ROLES, *declared} - {"period", "year", "month"}
    }
    if roles.has("period"):
        for role, side in (("start_time", 0), ("end_time", -1)):
            found.setdefault(role, each(section["period"], lambda cell, side=side: _RANGE.split(cell)[side]))  # type: ignore[misc]
    if "clock" in found and not roles.has("start_time", "end_time") and found["clock"][:50].str.fullmatch(_HOURS).all():
        ranges = found.pop("clock").str.extract(_HOURS).fillna("")
        found |= {"start_time": ranges[0], "end_time": ranges[1]}
    if not found.keys() & {"start_time", "observed_at", "date", "end_date", "read_date"} and roles.has("month"):
        parts = [section[role] for role in ("year", "month", "day") if roles.has(role)]
        found["date"] = sum((" " + part for part in parts[1:]), parts[0])
    found |= {role: section[role] for role in ("hour", "hour_ending") if roles.has(role)}
    if "hour" in found and roles.has("minute"):
        found["hour"] = found["hour"] + ":" + each(section["minute"], lambda cell: cell.zfill(2))
    of_day = {"hour", "hour_ending", "clock", *(("start_time", "end_time") if "date" in found else ())}
    for role in found.keys() & of_day:
        found[role] = each(found[role], lambda cell: _clock_text(cell, time_format or ""))
    return {role: each(cells, _from_1900) for role, cells in found.items()} if section.grid.counts_from_1904 else found


def _from_1900(cell: str) -> str:
    day, mark, fraction = cell.partition(".")
    return f"{int(day) + _DAYS_TO_1904}{mark}{fraction}" if re.fullmatch(r"\d{5}", day) else cell


def _clock_text(cell: str, time_format: str) -> str:
    """Spell an hour such as 7, or a time such as 0730 or 07.30, as a clock does."""
    if re.search("%[HI]", time_format) and not cell.isdigit():
        return cell
    cell = re.sub(r"^(\d\d)[.h](?=[0-5]\d$)", r"\1", cell)
    if not re.fullmatch(r"\d{1,4}", cell):
        return cell
    return f"{cell}:00" if len(cell) <= 2 and int(cell) <= 24 else f"{cell[:-2] or 0}:{cell[-2:]}"

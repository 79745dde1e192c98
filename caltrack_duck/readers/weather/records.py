"""Takes the few fields that matter out of wide files, as frames of text indexed by line, and keeps the sound ones."""

import re
from collections.abc import Collection

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import times
from caltrack_duck.readers.cells.columns import each, numbers
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import Grid, trimmed
from caltrack_duck.readers.weather.station_ids import stored_id

_BRIGHTEST_W_M2 = 2000


def named_fields(grid: Grid, context: Context, marks: Collection[str], others: Collection[str]) -> pd.DataFrame:
    """Return the columns in `marks`, which tell the header, and `others`, which are blank where the file lacks them."""
    names, separator = [*marks, *others], grid.separator or ","
    found: dict[int, list[str]] = {}
    places: list[int | None] = []
    header: list[str] = []
    for line, cells in grid.rows():
        # Files that were joined end to end repeat the header, and not always the same one.
        may_be_header = not header or squashed("".join(cells[:1])) in header
        if may_be_header and set(marks) <= set(headings := list(map(squashed, cells))):
            header, places = headings, [headings.index(name) if name in headings else None for name in names]
            width = max(place for place, name in enumerate(headings) if name) + 1
        elif not header or not any(map(trimmed, cells)):
            continue
        elif len(cells) < width or any(map(trimmed, cells[width:])):
            context.reject([line], [separator.join(cells)], f"the row has {len(cells)} fields and the header {width}")
        else:
            found[line] = ["" if place is None else trimmed(cells[place]) for place in places]
    return frame(found, names)


def matched_fields(file: TextFile, context: Context, pattern: re.Pattern[str], what: str) -> pd.DataFrame:
    """Return the pattern's named groups in each line."""
    found = {}
    for line, text in enumerate(file.lines(), 1):
        if match := pattern.match(trimmed(text)):
            found[line] = list(match.groups())
        elif trimmed(text):
            context.reject([line], [text.rstrip("\n")], f"the line is not a whole {what} record")
    return frame(found, list(pattern.groupindex))


def frame(found: dict[int, list[str]], names: list[str]) -> pd.DataFrame:
    if not found:
        raise CaltrackError("It holds no whole record. Is it cut short? Get the file again.")
    return pd.DataFrame(list(found.values()), list(found), names, dtype=object)


def decimals(cells: pd.Series, context: Context) -> pd.Series:
    """Read temperatures, degrees and the like, which have no thousands to separate."""
    return numbers(cells, context, is_small=True)


def reject(context: Context, fields: pd.DataFrame, is_bad: pd.Series, cause: str) -> None:
    bad = fields[is_bad]
    context.reject(bad.index, (",".join(filter(None, row)) for row in bad.itertuples(index=False)), cause)


def fahrenheit(celsius: pd.Series) -> pd.Series:
    """Rounding makes one observation the same number from every format."""
    return (celsius * 1.8 + 32).round(6)


def irradiances(cells: pd.Series, context: Context) -> pd.Series:
    """Return W/m². The formats write -9900, -9999 or 9999 where there is none."""
    values = numbers(cells, context)
    return values.where(values.between(0, _BRIGHTEST_W_M2))


def read_times(cells: pd.Series, context: Context) -> pd.Series:
    """Return times with no zone. A spreadsheet may have respelt NOAA's ISO 8601."""
    if cells.str.fullmatch(r"(?:19|20)\d\d-\d\d-\d\dT\d\d:\d\d:\d\dZ?").all():
        return pd.to_datetime(cells.str.rstrip("Z"), format="%Y-%m-%dT%H:%M:%S", errors="coerce")
    parts = times.TimeReader([cells], context).read(cells)
    if parts.date.notna().any() and parts.clock.isna().all():
        raise CaltrackError("The dates have lost their times of day. Get the file again, and load it as it comes.")
    # A spreadsheet may leave midnight out. NOAA's times never carry an offset.
    return times.datetimes(times.seconds(parts).where(parts.offset.fillna(0) == 0))


def observations(
    context: Context,
    fields: pd.DataFrame,
    ids: pd.Series,
    utc: pd.Series,
    temperatures_f: pd.Series,
    is_missing: pd.Series,
    is_flagged: pd.Series | bool = False,
    sun: pd.Series | None = None,
) -> pd.DataFrame:
    """Keep the sound temperatures. `fields` is the text of each record, to quote where it is rejected."""
    station_ids = each(ids, lambda given: stored_id(given, context)) if (ids != "").any() else None
    context.time_zone = context.time_zone or "UTC"
    faults = {
        "the date or time cannot be read": utc.isna(),
        "the station is blank": (ids == "") & (station_ids is not None),
        "the temperature is not a number": temperatures_f.isna() & ~is_missing,
        "NOAA's quality code marks the temperature as suspect or wrong": is_flagged & ~is_missing,
    }
    for cause, is_bad in faults.items():
        reject(context, fields, is_bad, cause)
    is_sound = ~pd.concat(faults, axis=1).any(axis=1)
    if utc.isna().all():
        raise CaltrackError(f"No record has a time that can be read. The first is on line {fields.index[0]}.")
    rows = pd.DataFrame({"observed_at": utc.dt.tz_localize("UTC"), "temperature_f": temperatures_f.mask(is_missing)})
    if sun is not None and sun.notna().any():
        rows["irradiance_w_m2"] = sun
    if station_ids is not None:
        rows.insert(0, "station_id", station_ids)
    rows = rows[is_sound]
    if (is_blank := rows.temperature_f.isna()).all():
        # The blanks stay, so that matching can say why it passed this station over.
        context.warn("No record has a usable temperature. The station cannot serve any site over this span.")
        return rows
    if is_blank.any():
        context.note(f"Left out, as summaries or reports with no temperature: {is_blank.sum():,} records.")
    return rows[~is_blank]

"""NOAA's Local Climatological Data.

A file states neither its clock, which is local standard time, nor its scale. Most rows quote the airport's METAR
report, which is in UTC and °C, and so settles both.
"""

from datetime import timedelta

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import synonyms
from caltrack_duck.readers.cells.labels import SCALE_WORDS, squashed
from caltrack_duck.readers.clocks import standard_offset, standard_offset_of
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.weather import records
from caltrack_duck.readers.weather.records import fahrenheit, observations, read_times
from caltrack_duck.readers.weather.station_ids import GHCN_ID

_METAR_TIME = r"\b(?P<day>[0-3][0-9])(?P<hour>[0-2][0-9])(?P<minute>[0-5][0-9])Z\b"
_METAR_CELSIUS = r" (M?[0-9]{2})/(?:M?[0-9]{2})?(?: |$)"
_DAY_MINUTES = 1440
_HOTTEST_C = 57


def read(headings: tuple[str, str], grid: Grid, context: Context) -> pd.DataFrame:
    fields = records.named_fields(grid, context, headings, ["station", "rem"])
    local, text = read_times(fields.date, context), fields[headings[0]]
    values = records.decimals(text.str.rstrip("sS"), context)
    is_named = fields.station != ""
    utc, temperatures_f, clocks = local.copy(), values.copy(), set()
    for station_id, rows in fields[local.notna() & (is_named | ~is_named.any())].groupby("station"):
        offset = _offset(local[rows.index], rows.rem, context)
        utc[rows.index] -= offset
        clocks.add(_clock_name(offset))
        if headings == synonyms.LCD and _is_celsius(str(station_id), values[rows.index], rows.rem, context):
            temperatures_f[rows.index] = fahrenheit(values[rows.index])
    context.time_zone = " and ".join(sorted(clocks))
    is_missing, is_flagged = text.isin(["", "*", "M"]), text.str.endswith(("s", "S"))
    return observations(context, fields, fields.station, utc, temperatures_f, is_missing, is_flagged)


def _offset(local: pd.Series, remarks: pd.Series, context: Context) -> timedelta:
    """Return how far the station's standard time is ahead of UTC."""
    given, year = context.options.time_zone, local.max().year
    if (reported := _reported_offset(local, remarks)) is not None:
        if given and standard_offset_of(given, year) != reported:
            context.warn(f"The file's own reports put it on {_clock_name(reported)}, so {given} was not used for it.")
        return reported
    return standard_offset(year, context)


def _reported_offset(local: pd.Series, remarks: pd.Series) -> timedelta | None:
    utc = remarks.str.extract(_METAR_TIME).astype(float)
    ahead = (local.dt.hour - utc.hour) * 60 + local.dt.minute - utc.minute
    # On different days, a later clock reading means that the station is behind UTC.
    ahead = ahead.where(local.dt.day == utc.day, ahead - (ahead > 0).map({True: _DAY_MINUTES, False: -_DAY_MINUTES}))
    quarters = (ahead.dropna() / 15).round()
    if quarters.empty:
        return None
    shares = quarters.value_counts(normalize=True)
    if shares.iloc[0] < 0.9:
        raise CaltrackError(
            "Its times keep no one distance from the UTC times in its REM column, so they have been altered. "
            "Get the file again, and load it as it comes."
        )
    return timedelta(minutes=15 * shares.index[0])


def _clock_name(offset: timedelta) -> str:
    return f"UTC{offset / timedelta(hours=1):+g}"


def _is_celsius(station_id: str, values: pd.Series, remarks: pd.Series, context: Context) -> bool:
    is_version_2 = GHCN_ID.fullmatch(station_id) is not None
    given = SCALE_WORDS.get(squashed(context.options.unit or ""))
    reported = remarks.str.extract(_METAR_CELSIUS)[0].str.replace("M", "-").astype(float)
    off_c, off_f = (values - reported).abs().mean(), (values - fahrenheit(reported)).abs().mean()
    if pd.notna(off_c):
        is_celsius = bool(off_c < off_f)
        if given and is_celsius != (given == "temperature_c"):
            context.warn(f"The file's own reports show its scale, so the unit {context.options.unit} was not used.")
    elif given:
        is_celsius = given == "temperature_c"
    elif not station_id:
        raise CaltrackError(f"Without its STATION column, its scale is unknown. {context.remedy('unit', 'F')}, or C.")
    else:
        is_celsius = is_version_2 and not values.quantile(0.99) > _HOTTEST_C
        # NOAA gives °F in whole degrees and °C in tenths.
        if values.notna().any() and is_celsius == (values.dropna() % 1 == 0).all():
            other = context.remedy("unit", "F" if is_celsius else "C")
            context.warn(f"The temperatures were read as °{'C' if is_celsius else 'F'}. Are they not? {other}.")
    context.format = f"NOAA LCD version {2 if is_version_2 else 1}"
    context.note(f"Temperatures are in °{'C' if is_celsius else 'F'}, on local standard time.")
    return is_celsius

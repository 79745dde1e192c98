"""NOAA's Global Historical Climatology Network hourly, which succeeds ISD. It is in UTC and °C."""

import re

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import synonyms
from caltrack_duck.readers.cells.columns import is_given
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.weather import isd, records
from caltrack_duck.readers.weather.records import fahrenheit, irradiances, observations, read_times

_TIME_PARTS = ["year", "month", "day", "hour", "minute"]
_OTHERS = ["station", "stationid", "date", *_TIME_PARTS, "temperaturesourcecode"]

# Table 3 of the GHCNh documentation, version 1.0.1. A letter names one of GHCNh's own checks that the value failed,
# except in sources that came through ISD, whose validators used these for values that they accepted or corrected.
_ISD_SOURCES = {"313", "314", "315", "322", "335", "343", "344", "346"}
_ISD_ACCEPTED = set("AUPIMCR")
# These sources use 5 for "removed", where ISD uses it for "passed".
_SOURCES_WITH_REMOVALS = {"220", "221", "222", "223", "347", "348"}


def read(grid: Grid, context: Context) -> pd.DataFrame:
    fields = records.named_fields(grid, context, synonyms.GHCNH, [*_OTHERS, *synonyms.IRRADIANCE])
    sun = next((fields[name] for name in synonyms.IRRADIANCE if (fields[name] != "").any()), None)
    ids = fields.station.where(fields.station != "", fields.stationid)
    celsius = records.decimals(fields.temperature, context)
    codes = list(zip(fields.temperaturequalitycode, fields.temperaturesourcecode, strict=True))
    verdicts = {pair: _is_flagged(*pair) for pair in set(codes)}
    is_flagged = pd.Series([verdicts[pair] for pair in codes], fields.index)
    is_missing = ~is_given(fields.temperature) | celsius.isin([-9999, -999.9, 999.9])
    utc, sun = _times(fields, context), None if sun is None else irradiances(sun, context)
    return observations(context, fields, ids, utc, fahrenheit(celsius), is_missing, is_flagged, sun)


def _times(fields: pd.DataFrame, context: Context) -> pd.Series:
    """Older files have the parts and no DATE. The parts also survive a spreadsheet better."""
    if (fields[_TIME_PARTS] != "").any().all():
        text = fields.year.str.cat(fields[_TIME_PARTS[1:]], sep=" ").str.replace(r"[.,]0\b", "", regex=True)
        return pd.to_datetime(text, format="%Y %m %d %H %M", errors="coerce")
    if (fields.date == "").all():
        raise CaltrackError("It has no DATE column, nor Year, Month, Day, Hour and Minute. Get the file again.")
    return read_times(fields.date, context)


def _is_flagged(code: str, source: str) -> bool:
    # Tools that take these columns for numbers write 5.0, and NOAA has spelt a code out, as in 9-Missing.
    code, source = (re.sub(r"[.,]0$|(?<=^\d)-.*", "", text) for text in (code, source))
    letters = set(filter(str.isalpha, code)) - (_ISD_ACCEPTED if source in _ISD_SOURCES else set())
    return bool(letters or isd.BAD_CODES & set(code) or ("5" in code and source in _SOURCES_WITH_REMOVALS))

"""NOAA's Integrated Surface Database: fixed width, CSV ("global-hourly") and ISD-Lite. All are in UTC."""

import re
from pathlib import PurePath

import pandas as pd

from caltrack_duck.readers.cells import synonyms
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.weather import records
from caltrack_duck.readers.weather.records import fahrenheit, observations, read_times

# Suspect and erroneous, without and with NCEI as the source. The letter codes are all values that a validator accepted.
BAD_CODES = frozenset("2367")

# The mandatory section of a record. The temperature is in columns 88 to 92, and its quality code in 93.
_PLACED = r"\d{4}(?P<usaf>[A-Z\d]{6})(?P<wban>\d{5})(?P<time>\d{12}).[+-]\d{5}[+-]\d{6}"
_RECORD = re.compile(_PLACED + r".{46}(?P<tenths>[+-]\d{4})(?P<code>\w)", re.ASCII)
_LITE_RECORD = re.compile(r"(?P<time>\d{4}(?:[ \t]+\d\d?){3})[ \t]+(?P<tenths>-?[0-9]{1,4})(?:[ \t]+-?\d{1,5}){7} *$")
_LITE_NAME = re.compile(r"(?<![A-Z\d])([A-Z\d]\d{5}(?:-\d{5})?)-\d{4}(?!\d)")
FIXED_WIDTH_START, LITE_START = (
    re.compile(rf"(?m)(?:.*\n){{,4}}[ \t]*{each.pattern}") for each in (_RECORD, _LITE_RECORD)
)


def read_fixed_width(file: TextFile, context: Context) -> pd.DataFrame:
    fields = records.matched_fields(file, context, _RECORD, "ISD")
    utc = pd.to_datetime(fields.time, format="%Y%m%d%H%M", errors="coerce")
    return _coded(context, fields, fields.usaf + "-" + fields.wban, utc, fields)


def read_csv(grid: Grid, context: Context) -> pd.DataFrame:
    fields = records.named_fields(grid, context, synonyms.ISD, [])
    values = fields.tmp.str.extract(r"^(?P<tenths>[+-][0-9]{4}),(?P<code>\w)$")
    return _coded(context, fields, fields.station, read_times(fields.date, context), values)


def read_lite(file: TextFile, context: Context) -> pd.DataFrame:
    """The station is in the file's name alone, and NOAA has already left out what failed its checks."""
    fields = records.matched_fields(file, context, _LITE_RECORD, "ISD-Lite")
    utc = pd.to_datetime(fields.time.str.split().str.join(" "), format="%Y %m %d %H", errors="coerce")
    named = _LITE_NAME.search(PurePath(context.name).name)
    ids, tenths = pd.Series(named[1] if named else "", fields.index), fields.tenths.astype(float)
    return observations(context, fields, ids, utc, fahrenheit(tenths / 10), is_missing=tenths == -9999)


def _coded(context: Context, fields: pd.DataFrame, ids: pd.Series, utc: pd.Series, coded: pd.DataFrame) -> pd.DataFrame:
    tenths, is_bad = coded.tenths.astype(float), coded.code.isin(BAD_CODES)
    return observations(context, fields, ids, utc, fahrenheit(tenths / 10), tenths == 9999, is_bad)

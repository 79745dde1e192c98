"""Typical years: TMY3, which California's CZ2010 also follows, and EnergyPlus's EPW.

Both stamp each hour with its end, 1 to 24, in local standard time. Each month comes from a different year.
"""

import re
from itertools import takewhile

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import times
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid
from caltrack_duck.readers.weather import records
from caltrack_duck.readers.weather.records import fahrenheit, irradiances
from caltrack_duck.readers.weather.station_ids import stored_id

_HOURS = 8760
TMY3 = ("drybulbc", "datemmddyyyy", "timehhmm")
_EPW_FIELDS = {"month": 1, "day": 2, "hour": 3, "celsius": 6, "ghiwm2": 13}
# TMY3 writes -9900 for a missing temperature and EPW 99.9. EPW allows nothing beyond this.
_FARTHEST_C = 70


def read_tmy3(grid: Grid, context: Context) -> pd.DataFrame:
    fields = records.named_fields(grid, context, TMY3, ["ghiwm2"])
    above = takewhile(lambda row: row[0] < fields.index[0], grid.filled_rows())
    station = next((cells[0].zfill(6) for _, cells in above if re.fullmatch(r"\d{5,6}", cells[0])), "")
    dates = times.datetimes(times.TimeReader([fields.datemmddyyyy], context).read(fields.datemmddyyyy).date)
    # A spreadsheet may write 24:00 as 24:00:00, or as 0:00 with the date unchanged.
    hours = fields.timehhmm.str.extract(r"^([0-9]{1,2}):00(?::00)?$")[0].astype(float).replace(0, 24)
    calendar = pd.DataFrame({"month": dates.dt.month, "day": dates.dt.day, "hour": hours})
    return _normals(context, fields, station, calendar, fields.drybulbc)


def read_epw(grid: Grid, context: Context) -> pd.DataFrame:
    station_id, found, is_data = "", {}, False
    # The header should have eight lines, but some files have seven.
    for line, cells in grid.filled_rows():
        first = cells[0].upper()
        if not is_data:
            station_id = cells[5] if first == "LOCATION" and len(cells) > 5 else station_id
            is_data = first == "DATA PERIODS"
        elif len(cells) > _EPW_FIELDS["celsius"] + 1:
            found[line] = ["".join(cells[place : place + 1]) for place in _EPW_FIELDS.values()]
        else:
            context.reject([line], [(grid.separator or ",").join(cells)], "the line is not a whole EPW record")
    fields = records.frame(found, list(_EPW_FIELDS))
    calendar = pd.DataFrame({name: records.decimals(fields[name], context) for name in ("month", "day", "hour")})
    return _normals(context, fields, station_id if station_id.strip("9-") else "", calendar, fields.celsius)


def _normals(
    context: Context, fields: pd.DataFrame, station_id: str, calendar: pd.DataFrame, temperatures: pd.Series
) -> pd.DataFrame:
    last_days = calendar.month.map(dict(enumerate([31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 1)))
    is_hour = calendar.day.isin(range(1, 32)) & (calendar.day <= last_days) & calendar.hour.isin(range(1, 25))
    celsius = records.decimals(temperatures, context)
    records.reject(context, fields, ~is_hour, "the month, day or hour cannot be read")
    records.reject(context, fields, ~(celsius.abs() <= _FARTHEST_C), "the temperature is missing")
    rows = calendar.assign(hour=calendar.hour - 1, temperature_f=fahrenheit(celsius))
    if (sun := irradiances(fields.ghiwm2, context)).notna().any():
        rows["irradiance_w_m2"] = sun
    rows = rows[is_hour & (celsius.abs() <= _FARTHEST_C)]
    if rows.empty:
        raise CaltrackError(f"No row has a date, an hour and a temperature. The first is on line {fields.index[0]}.")
    if (hours := len(rows.drop_duplicates(["month", "day", "hour"]))) < _HOURS:
        context.warn(f"It has temperatures for {hours:,} of a year's {_HOURS:,} hours.")
    if station_id:
        rows.insert(0, "station_id", stored_id(station_id, context))
    context.note("Hours are stored by their start, 0 to 23, in local standard time.")
    return rows

"""Turns mean power into the energy of each interval."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import clocks, file_clock
from caltrack_duck.readers.cells.labels import ENERGY_OF_POWER
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.energy.readings import CHANNEL, groups, real_times

# With less of the time than this between evenly spaced rows, they are samples taken at whim.
_EVEN_SHARE = 0.8


def as_energy(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    is_power = rows.unit.isin(ENERGY_OF_POWER)
    if not is_power.any():
        return rows
    try:
        return _converted(rows, is_power, context)
    except CaltrackError as error:
        if "site_id" not in rows or set(rows.site_id) <= set(rows.site_id[is_power]):
            raise
        # One site does not stop the others. A run leaves its meter out, as its unit is not one of energy.
        context.warn(f"The rows of {listed(list(rows.site_id[is_power].astype(str).unique()))} cannot be used. {error}")
        return rows


def _converted(rows: pd.DataFrame, is_power: pd.Series, context: Context) -> pd.DataFrame:
    power = rows[is_power]
    what = f"{power.label.iloc[0]} is power, in {power.unit.iloc[0]}"
    lengths = _lengths(power, what)
    if (lengths > clocks.HOUR).mean() > 0.5 and not (power.is_mean.all() or context.options.unit in ENERGY_OF_POWER):
        raise CaltrackError(
            f"{what}, over more than an hour, and so may be a peak and not a mean. Download the energy. "
            f"{context.remedy('unit', power.unit.iloc[0])} if it is the mean."
        )
    context.note(f"{what}, and was multiplied by the hours of each interval.")
    spacings = lengths[lengths < clocks.DAY / 2].groupby(groups(power, *CHANNEL)).nunique()
    if spacings.max() > 1 and not {"start_time", "end_time"} <= set(rows):
        context.warn("Each row was taken to last until the next, and their spacing changes. If not, add its other end.")
    hours = (lengths / clocks.HOUR).reindex(rows.index)
    return rows.assign(value=rows.value.mask(is_power, rows.value * hours), unit=rows.unit.replace(ENERGY_OF_POWER))


def _lengths(rows: pd.DataFrame, what: str) -> pd.Series:
    series = groups(rows, *CHANNEL)
    if "start_time" in rows and "end_time" in rows:
        lengths = real_times(rows, "end_time", "power") - real_times(rows, "start_time", "power")
        usual = lengths.groupby(series).transform("median")
        if clocks.is_wall_clock(rows.start_time):
            # On the wall clock, an interval across a clock change seems an hour longer or shorter than it is.
            lengths = lengths.mask(((lengths - usual).abs() == clocks.HOUR) & (usual <= clocks.HOUR), usual)
        return lengths.fillna(usual)
    times = real_times(rows, "end_time" if "end_time" in rows else "start_time", "power")
    if times.drop_duplicates().sort_values().diff().median() >= 240 * clocks.SECOND:
        times = times.dt.round("min")
    # A start's interval runs to the next row, which is the row before when time is turned round.
    ends = times if "end_time" in rows else times.max() - (times - times.min())
    lengths = file_clock.lengths(ends, series)
    distinct = pd.DataFrame({"series": series, "end": ends, "length": lengths}).drop_duplicates().sort_values("end")
    gaps = distinct.groupby("series").end.diff()
    is_even = (gaps % distinct.length == pd.Timedelta(0))[gaps.notna()]
    is_next = (gaps == distinct.length)[gaps.notna()]
    if lengths.isna().any() or is_even.mean() < _EVEN_SHARE or is_next.mean() < 0.5:
        raise CaltrackError(f"{what}, and its rows are too few or too uneven to show their length. Add end_time.")
    return lengths

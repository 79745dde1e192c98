"""NEM12, in which Australia's meter data providers send interval readings (AEMO's Meter Data File Format).

A 200 record names a channel, and each 300 record after it is a day. If a day's quality varies, 400 records follow it.
"""

import re
from dataclasses import asdict, dataclass
from itertools import chain

import numpy as np
import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import clocks
from caltrack_duck.readers.cells import figures, times
from caltrack_duck.readers.cells.labels import KWH_IN, unit_in
from caltrack_duck.readers.cells.meanings import SKIPPED, TREATED
from caltrack_duck.readers.cells.row_labels import suffix_meaning
from caltrack_duck.readers.cells.spellings import DAY, take_apart
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy import netting
from caltrack_duck.readers.energy.readings import anywhere, groups
from caltrack_duck.readers.files import delimited
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.files.grid import trimmed

# The market keeps Australian Eastern Standard Time, in every state and all year.
_MARKET_OFFSET = 10 * 3600
_OUTSIDE_MARKET = ("Australia/Perth", "Australia/West")
# Some distributors leave out the 100 record.
START = re.compile(r'"?(?:100"?([,;\t])"?NEM1[23]|200"?([,;\t])"?\w{10,11}"?\2"?(?:[A-Z]\w)+"?\2)')
_ESTIMATES, _NULL = ("E", "F", "S"), "N"


@dataclass(frozen=True)
class _Channel:
    site_id: str
    suffix: str
    meter: str
    unit: str | None
    seconds: int


@dataclass
class _Day:
    channel: _Channel
    midnight: int
    values: list[float]
    qualities: list[str]
    updated: str

    def replaces(self, earlier: "_Day") -> bool:
        """A day that is sent again does. On the day of a meter change, each meter has its own hours."""
        return self.channel.meter == earlier.channel.meter or len(self._hours_of_use() & earlier._hours_of_use()) > 1

    def _hours_of_use(self) -> set[int]:
        pairs = enumerate(zip(self.values, self.qualities, strict=True))
        return {at * self.channel.seconds // 3600 for at, (value, quality) in pairs if value > 0 and quality != _NULL}


def read(file: TextFile, context: Context) -> pd.DataFrame:
    sent = sorted(_days(file, context), key=lambda day: day.updated)
    by_date: dict[tuple[str, str, int], list[_Day]] = {}
    for day in sent:
        others = by_date.setdefault((day.channel.site_id, day.channel.suffix, day.midnight), [])
        others[:] = [*(each for each in others if not day.replaces(each)), day]
    days = list(chain(*by_date.values()))
    if len(days) < len(sent):
        context.note(f"Days that came again, of which the latest was taken: {len(sent) - len(days):,}.")
    channels = sorted({day.channel.suffix for day in sent})
    kept = [day for day in days if _direction(day.channel, context)]
    if not kept:
        raise CaltrackError(f"It has no day of real energy. Its channels are: {', '.join(channels) or 'none'}.")
    context.columns = {suffix: any(day.channel.suffix == suffix for day in kept) for suffix in channels}
    context.time_zone = "market time, UTC+10"
    # Western Australia is outside the market, but its network sends NEM12 too, and the file names no clock.
    sites = pd.Series(sorted({day.channel.site_id for day in kept}))
    zones = clocks.row_zones(sites, sites.index, context)
    if zones is not None and zones.isin(_OUTSIDE_MARKET).any():
        context.warn("Western Australia is outside the market. If its times are local, they are stored 2 hours early.")
    return netting.net(_added(kept, context), context)


def _direction(channel: _Channel, context: Context) -> str | None:
    said = TREATED.get(context.options.treat.get(channel.suffix, "")) or suffix_meaning(channel.suffix).direction
    return said if channel.unit in KWH_IN and said != SKIPPED else None


def _days(file: TextFile, context: Context) -> list[_Day]:
    start = START.match(file.head())
    separator = (start[1] or start[2]) if start else ","
    days: list[_Day] = []
    channel, day, record = None, None, ""
    for line, raw in delimited.rows(file, separator):
        cells = [*map(trimmed, raw), *[""] * 9]
        record = cells[0] or record
        if cells[0] == "100" and cells[1] == "NEM13":
            raise CaltrackError("It is NEM13, which holds a dial's readings. Ask for NEM12, or for the bills.")
        if cells[0] == "200":
            if not cells[8].isdecimal() or not int(cells[8]) or 1440 % int(cells[8]):
                raise CaltrackError(f"The 200 record on line {line} has no interval length. Get the file again.")
            channel = _Channel(cells[1], cells[4].upper(), cells[6], unit_in(cells[7].upper()), int(cells[8]) * 60)
            day = None
        elif cells[0] == "300":
            if channel and (day := _day(cells, channel)):
                days.append(day)
            else:
                context.reject([line], [separator.join(raw)], "the record is not a date and a whole day of its channel")
        elif cells[0] == "400" and day and cells[1].isdecimal() and cells[2].isdecimal():
            for place in range(max(int(cells[1]), 1) - 1, min(int(cells[2]), len(day.values))):
                day.qualities[place] = cells[3][:1]
        elif any(cells) and cells[0] not in ("100", "500", "900"):
            context.reject([line], [separator.join(raw)], "the line is not a NEM12 record")
    if record != "900":
        context.warn("It does not end with a 900 record. Is it cut short?")
    return days


def _day(cells: list[str], channel: _Channel) -> _Day | None:
    count, date = DAY // channel.seconds, take_apart(cells[1])
    quality, _, _, updated = [*cells[2 + count : 6 + count], "", "", "", ""][:4]
    values = [figures.number(cell.replace(",", "."), "point") for cell in cells[2 : 2 + count]]
    are_read = all(value == value or not cell for value, cell in zip(values, cells[2:], strict=False))
    is_whole = are_read and re.fullmatch(r"[AEFNSV]\d*", quality)
    if not is_whole or date is None or not date.day or date.can_swap or (midnight := date.midnight()) is None:
        return None
    return _Day(channel, midnight, values, [quality[0]] * count, updated)


def _added(days: list[_Day], context: Context) -> pd.DataFrame:
    """Add up the channels of each direction, over the longest interval that the site has that day."""
    frame = pd.DataFrame([asdict(day.channel) | {"midnight": day.midnight} for day in days])
    frame["direction"] = [_direction(day.channel, context) for day in days]
    frame["step"] = frame.groupby(["site_id", "midnight"]).seconds.transform(np.lcm.reduce)
    counts = (DAY // frame.seconds).to_numpy()
    rows = frame.loc[frame.index.repeat(counts)].reset_index(drop=True)
    qualities = pd.Series([quality for day in days for quality in day.qualities])
    values = pd.Series(np.concatenate([day.values for day in days])).mask(qualities == _NULL)
    elapsed = np.concatenate([np.arange(count) for count in counts]) * rows.seconds
    rows["start"] = rows.midnight + elapsed // rows.step * rows.step - _MARKET_OFFSET
    rows["estimated"] = qualities.isin(_ESTIMATES)
    # An interval is known if each channel is, and a channel if one of its meters has all its parts.
    keys = ["site_id", "direction", "start", "step"]
    is_partial = anywhere(values.isna(), groups(rows, *keys, "suffix", "meter"))
    rows["value"] = values.mask(is_partial) * rows.unit.map(KWH_IN).astype(float)
    rows["is_null"] = ~anywhere(rows.value.notna(), groups(rows, *keys, "suffix"))
    sums = rows.groupby(keys, as_index=False)[["value", "is_null", "estimated"]].sum()
    starts = times.datetimes(sums.start).dt.tz_localize("UTC")
    sums = sums.assign(value=sums.value.mask(sums.is_null > 0), estimated=sums.estimated > 0, unit="kWh")
    sums = sums.assign(fuel="electricity", start_time=starts, end_time=starts + sums.step * clocks.SECOND)
    return sums.drop(columns=["start", "step", "is_null"])

"""Turns a feed's channels into rows of usage, by ESPI's codes. Where they overlap, that time's energy counts once."""

from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.times import datetimes
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy import netting
from caltrack_duck.readers.energy.readings import METER, anywhere, groups
from caltrack_duck.readers.files.decoding import TextFile
from caltrack_duck.readers.green_button import feed

# Each unit of measure's stored unit, and the power of ten that turns it into that.
_UNITS = {"72": ("kWh", -3), "169": ("therm", 0), "31": ("MJ", -6), "132": ("kBtu", -3), "119": ("ccf", -2)}
_UNITS |= {"120": ("ccf", -2), "42": ("m3", 0), "166": ("m3", 0), "167": ("m3", 0), "128": ("gallon", 0)}
_UNITS |= {"130": ("ukgallon", 0), "134": ("liters", 0), "156": ("liters", 0), "157": ("liters", 0)}
# Of one meter's measures of the same gas, the best: energy, then a volume that is compensated for the weather.
_RANKS = dict.fromkeys(["120", "167", "157"], 1) | dict.fromkeys(["119", "42", "166", "128", "130", "134", "156"], 2)
_COMMODITIES = {"1": "electricity", "2": "electricity", "7": "gas", "8": "propane", "10": "steam"}
_COMMODITIES |= {"9": "water", "11": "water", "12": "hot_water", "13": "chilled_water"}
_SERVICES = {"0": "electricity", "1": "gas", "2": "water"}
_DIRECTIONS = {"0": "delivered", "1": "delivered", "19": "received", "4": "net", "20": "total"}
_RUNNING_TOTALS = {"1", "2", "3", "9"}
_LATEST_SECOND = 2**33


def read(file: TextFile, context: Context) -> pd.DataFrame:
    found = feed.channels(feed.entries(file))
    if not found:
        raise CaltrackError("The XML has no interval readings. Download the usage, not the account or its summary.")
    parts = [rows for channel in found if (rows := _channel_rows(channel, context)) is not None]
    if not parts:
        raise CaltrackError(f"It has no readings of energy. {' '.join(context.notes + context.warnings)}".strip())
    rows = settled(parts, context)
    points = rows.meter_id.unique()
    context.account, context.time_zone = (points[0] or None) if len(points) == 1 else None, "UTC"
    if (rows.groupby("fuel", dropna=False).meter_id.nunique() > 1).any():
        context.warn(f"It has several meters of one fuel, which are added up for the site: {', '.join(points[:10])}.")
    else:
        # Utilities give one meter a new id in each download, which would then be added to itself.
        rows = rows.drop(columns="meter_id")
    return netting.net(rows if rows.fuel.notna().any() else rows.drop(columns="fuel"), context)


def _channel_rows(channel: feed.Channel, context: Context) -> pd.DataFrame | None:
    said = channel.reading_type.fields
    numbers = np.concatenate([_timed(block, said) for block in channel.blocks])
    readings = pd.DataFrame(numbers, columns=feed.READING_FIELDS)
    _check_usable(readings, said)
    fuel = _COMMODITIES.get(said.get("commodity", "")) or _SERVICES.get(channel.point.fields.get("kind", ""))
    direction = _DIRECTIONS.get(said.get("flowDirection", "1"))
    if said["uom"] not in _UNITS or fuel == "water" or direction is None:
        context.note(f"A channel of demand, water or another measure (uom {said['uom'][:20]}) was left out.")
        return None
    readings = _dated(readings, context)
    if readings.empty:
        return None
    if said.get("accumulationBehaviour") in _RUNNING_TOTALS and _only_rises(readings):
        context.warn("A channel of running register totals was left out.")
        return None
    unit, shift = _UNITS[said["uom"]]
    power = int(feed.number(said.get("powerOfTenMultiplier", "0"))) + shift
    tier = "/".join(said.get(name, "0") for name in feed.TIERS)
    qualities = readings.quality.fillna(feed.number(said.get("defaultQuality", "")))
    return pd.DataFrame(
        {
            "fuel": fuel,
            "meter_id": min(channel.point.links["self"], default="").rpartition("/")[2],
            "start_time": datetimes(readings.start).dt.tz_localize("UTC"),
            "end_time": datetimes(readings.start + readings.duration).dt.tz_localize("UTC"),
            # Dividing by 1000 is exact where multiplying by 0.001 is not.
            "value": readings.value * 10.0**power if power >= 0 else readings.value / 10.0**-power,
            "unit": unit,
            "estimated": qualities.isin(feed.ESTIMATED_QUALITIES),
            "direction": direction,
            "rank": _RANKS.get(said["uom"], 0),
            "tier": tier if set(tier) - set("0/") else "",
        }
    )


def _timed(block: feed.Entry, said: dict[str, str]) -> NDArray[np.float64]:
    """Readings without a timePeriod follow one another from their block's start, each of the type's intervalLength."""
    readings = np.array(block.readings).reshape(-1, len(feed.READING_FIELDS))
    start, duration = (readings[:, feed.READING_FIELDS.index(name)] for name in ("start", "duration"))
    if np.isnan(start).all():
        length = feed.number(said.get("intervalLength", ""))
        duration[:] = length if length > 0 else feed.number(block.fields.get("duration", "")) / len(readings)
        start[:] = feed.number(block.fields.get("start", "")) + duration * np.arange(len(readings))
    return readings


def _check_usable(readings: pd.DataFrame, said: dict[str, str]) -> None:
    faults = []
    if "uom" not in said:
        faults.append("its readings have no unit (uom)")
    if feed.number(said.get("powerOfTenMultiplier", "0")) not in range(-12, 13):
        faults.append(f"its powerOfTenMultiplier is {said['powerOfTenMultiplier'][:20]}")
    if len(readings) > 2 and readings.start.nunique() == 1:
        faults.append(f"all {len(readings):,} readings have the same start time")
    if faults:
        raise CaltrackError(f"The feed is unusable: {', and '.join(faults)}. Ask the utility for a CSV download.")


def _dated(readings: pd.DataFrame, context: Context) -> pd.DataFrame:
    is_dated = readings.start.between(0, _LATEST_SECOND)
    for is_unread, cause in (
        (~is_dated, "the reading has no start time"),
        (readings.value.isna(), "the reading has no value"),
    ):
        unread = readings[is_unread]
        context.reject(
            unread.line, (f"start {row.start:.0f}, value {row.value:g}" for row in unread.itertuples()), cause
        )
    return readings.assign(duration=readings.duration.where(readings.duration.between(1, _LATEST_SECOND)))[is_dated]


def _only_rises(readings: pd.DataFrame) -> bool:
    """Some utilities give ordinary intervals the code for a register, so the values have to show it too."""
    steps = readings.sort_values("start").value.diff().dropna()
    return bool(len(steps) and (steps >= 0).mean() >= 0.95 and steps.any())


def settled(channels: list[pd.DataFrame], context: Context) -> pd.DataFrame:
    """A lower `rank` is a better measure, and `tier` is empty for a channel of all use."""
    rows = pd.concat([each.assign(channel=number) for number, each in enumerate(channels)], ignore_index=True)
    rows = _best(_with_totals_placed(rows.assign(meter=groups(rows, *METER)), context), context)
    if (is_tier := rows.tier != "").any():
        context.note("The channels of a tariff's tiers were added up.")
        span = ["meter_id", "fuel", "direction", "start_time", "end_time"]
        tiers = rows[is_tier].drop(columns="channel").drop_duplicates().groupby(span, dropna=False)
        sums = tiers.agg({"unit": "first", "estimated": "any"}).assign(value=tiers.value.sum(min_count=1))
        rows = pd.concat([rows[~is_tier], sums.reset_index()], ignore_index=True)
    return rows.drop(columns=["tier", "rank", "channel", "meter"])


def _with_totals_placed(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """ESPI's total is what was delivered plus what was received, so it is the use only if nothing was received."""
    if (
        is_spare := (rows.direction == "total") & anywhere(rows.direction.isin(["delivered", "net"]), rows.meter)
    ).any():
        context.note("A channel of delivered plus received energy was left out.")
        rows = rows[~is_spare]
    if (is_total := rows.direction == "total").any():
        if (is_total & anywhere(rows.direction == "received", rows.meter)).any():
            raise CaltrackError("It has received energy and a total, but no delivered energy. Download that too.")
        context.warn("A channel adds delivered and received energy, and was taken for use. It is wrong for solar.")
    return rows.assign(direction=rows.direction.mask(is_total, "delivered"))


def _best(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """A channel counts only outside the span of any that outranks it."""
    facts = dict.fromkeys(["meter", "direction", "rank", "tier"], "first")
    facts |= {"start_time": "min", "end_time": "max", "length": "median"}
    channels = rows.assign(length=rows.end_time - rows.start_time).groupby("channel").agg(facts)
    is_covered = pd.Series(False, rows.index)
    for one, other in (pair for pair in permutations(channels.itertuples(), 2) if _outranks(*pair)):
        is_covered |= (
            (rows.channel == other.Index) & (rows.start_time < one.end_time) & (rows.end_time > one.start_time)
        )
    if is_covered.any():
        context.note(f"Readings that better ones of the same meter overlap were left out: {is_covered.sum():,}.")
    return rows[~is_covered].reset_index(drop=True)


def _outranks(one: Any, other: Any) -> bool:
    """It does so by a better measure, or else by finer readings, or else by being the whole of the other's tier."""
    is_rival = (one.direction == "received") == (other.direction == "received") or one.direction == "net"
    is_finer, is_coarser = one.length * 1.5 < other.length, other.length * 1.5 < one.length
    is_better = (
        one.rank < other.rank
        if one.rank != other.rank
        else is_finer or (other.tier and not one.tier and not is_coarser)
    )
    return bool(one.meter == other.meter and is_rival and is_better)

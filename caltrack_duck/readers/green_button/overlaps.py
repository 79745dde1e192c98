"""Where several channels of one meter cover the same time, counts that time's energy once."""

from itertools import permutations
from typing import Any

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy.readings import METER, anywhere, groups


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

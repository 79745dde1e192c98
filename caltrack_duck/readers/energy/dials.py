"""Turns a dial's running totals into the use between one reading and the next."""

from itertools import islice

import numpy as np
import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.labels import ENERGY_OF_POWER
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy import running_totals
from caltrack_duck.readers.energy.readings import CHANNEL, groups, in_one_unit, real_times

_MOST_CHECKED = 200
# How many times its usual step a dial may move, back or across its top, and still be the same dial.
_FARTHEST_STEP = 5
# A jump of this many median steps, and of much of the dial, is another dial.
_JUMP = 200


def as_use(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """A dial is read at its row's end, or at its only time."""
    time = "end_time" if "end_time" in rows and rows.end_time.notna().all() else "start_time"
    if rows.empty or time not in rows or not _are_dials(rows, time, context):
        return _without_multiplier(rows, context)
    rows = in_one_unit(rows.assign(at=real_times(rows, time, "a dial")))
    rows = rows[rows.value.notna() & rows["at"].notna()]
    used = [_differences(_in_order(dial), context) for _, dial in rows.groupby(groups(rows, *CHANNEL))]
    if not any(map(len, used)):
        raise CaltrackError("A dial needs two readings to show any use. Download a longer span.")
    context.note("The values are a dial's. Each interval's use is its reading less the one before.")
    context.marks_ends = False
    return pd.concat(used)


def _are_dials(rows: pd.DataFrame, time: str, context: Context) -> bool:
    if context.options.cumulative is not None:
        return context.options.cumulative
    energy = rows[~rows.unit.isin(ENERGY_OF_POWER)]
    channels = islice(energy.groupby(groups(energy, *CHANNEL)), _MOST_CHECKED)
    series = [(each.label.iloc[0], each.sort_values(time, kind="stable").value.to_numpy(float)) for _, each in channels]
    if len(energy) and (energy.is_dial | energy.may_be_dial).all():
        rises = [running_totals.mostly_rises(values) for _, values in series]
        is_said = bool(energy.is_dial.all())
        if np.mean(rises) > 0.5 and (is_said or any(running_totals.only_climbs(values) for _, values in series)):
            return True
        if is_said and not energy.is_extra.all():
            raise CaltrackError(f"{series[0][0]} names a dial, but its values often fall. {running_totals.REMEDY}")
    elif energy.is_dial.any():
        label = energy.label[energy.is_dial].iloc[0]
        raise CaltrackError(f'{label} is a dial among use. Give --treat "{label}=skip", or --[no-]cumulative for all.')
    running_totals.check(series, context)
    return False


def _without_multiplier(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Use has mostly been multiplied already, but a file does not say so."""
    if "multiplier" not in rows or rows.multiplier.fillna(1).eq(1).all():
        return rows
    if "multiplier" in context.options.columns:
        return rows.assign(value=rows.value * rows.multiplier.fillna(1))
    if "end_time" in rows or rows.may_be_dial.sum() == 0:
        context.warn("The use was taken to include the meter's multiplier. If not, give --column multiplier=NAME.")
    return rows


def _in_order(dial: pd.DataFrame) -> pd.DataFrame:
    """On the wall clock, the hour that comes twice keeps the file's order."""
    dial = dial.drop_duplicates(["at", "value"])
    dial = dial[::-1] if dial["at"].iloc[0] > dial["at"].iloc[-1] else dial
    keys = dial.assign(hour=dial["at"].dt.floor("h"), copy=dial.groupby("at").cumcount())
    return dial.loc[keys.sort_values(["hour", "copy", "at"], kind="stable").index]


def _differences(dial: pd.DataFrame, context: Context) -> pd.DataFrame:
    # A logger writes 0 when it cannot read the dial.
    shown = dial.value.mask(dial.value == 0)
    is_dropout = shown.isna() & (shown.ffill() <= shown.bfill())
    if is_dropout.any():
        context.warn(f"{is_dropout.sum():,} readings of 0 in the middle of {dial.label.iloc[0]} were passed over.")
        dial = dial[~is_dropout]
    before = dial.value.shift()
    steps, spans = dial.value - before, dial["at"].diff().dt.total_seconds()
    spans = spans.where(spans > 0).fillna(spans[spans > 0].median())
    rates = (steps / spans)[steps > 0]
    is_jump = (steps / spans > _JUMP * rates.median()) & (steps > 0.2 * dial.value)
    farthest = _FARTHEST_STEP * rates[~is_jump[rates.index]].quantile(0.95) * spans
    top = 10 ** np.floor(np.log10(before.where(before > 0)) + 1)
    is_rollover = (steps < -top / 2) & (steps + top <= farthest.fillna(top / 10)) & (dial.value >= 0)
    is_changed = is_jump | (~is_rollover & ~(-steps <= farthest.fillna(0)) & (steps < 0))
    if is_rollover.any():
        context.note(f"The dial rolled over on line {dial.line[is_rollover].iloc[0]}.")
    if is_changed.any():
        line, count = dial.line[is_changed].iloc[0], is_changed.sum()
        context.warn(f"The dial starts anew on line {line}, as if the meter was changed. Intervals lost: {count:,}.")
    # Rounding keeps out the noise of subtracting large numbers.
    use = steps.mask(is_rollover, steps + top).mask(is_changed).round(9)
    if "multiplier" in dial:
        use *= dial.multiplier.fillna(1)
    if "estimated" in dial:
        dial = dial.assign(estimated=dial.estimated.eq(True).fillna(False).astype(bool))
    return dial.assign(value=use, start_time=dial["at"].shift(), end_time=dial["at"], is_unread=is_changed)[1:]

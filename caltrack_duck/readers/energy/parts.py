"""Adds up the parts of a tariff, or takes their total where the file has it."""

import re

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.meanings import DELIVERED
from caltrack_duck.readers.cells.quantities import settle
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.energy.readings import METER, anywhere, in_one_unit, intervals

# Each part may have been rounded.
_ROUNDING = 0.02


def added(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if rows.part.nunique() < 2:
        return rows
    rows = in_one_unit(rows.assign(direction=rows.direction.replace("", DELIVERED)))
    rows = _without_doubles(rows, intervals(rows, *METER, "direction"), context)
    time = intervals(rows, *METER, "direction")
    is_shared = time.duplicated(keep=False)
    if not is_shared.any():
        return rows
    if (rows.unit.groupby(time).nunique(dropna=False) > 1).any():
        raise CaltrackError(f"{_labels(rows[is_shared])} cannot be added, as their units differ. Give them in one.")
    _check_one_scheme(rows, time)
    context.note(f"Added up: {_labels(rows[is_shared])}.")
    context.labels_used |= set(rows.label.unique())
    sums = {"value": rows.value.groupby(time).transform("sum", min_count=1).mask(anywhere(rows.is_unread, time))}
    if "estimated" in rows:
        sums["estimated"] = anywhere(rows.estimated.eq(True).fillna(False).astype(bool), time)
    return rows.assign(**sums, part="")[~time.duplicated()]


def _check_one_scheme(rows: pd.DataFrame, time: pd.Series) -> None:
    """A file may split the same use twice, into tiers and into times of day."""
    is_tier = each(rows.part, lambda part: re.fullmatch(r"tier\w", part) is not None, bool)
    sides = [side & (rows.part != "") & ~rows.is_extra for side in (is_tier, ~is_tier)]
    tiers, others = (rows.value.where(side).groupby(time).sum() for side in sides)
    is_same = (tiers - others).abs() <= _ROUNDING * tiers.abs()
    if is_same[(tiers != 0) | (others != 0)].mean() >= 0.9:
        raise CaltrackError(
            f"{_labels(rows[sides[0]])} add up to the same as {_labels(rows[sides[1]])}, and may be the same use. "
            f"{settle(rows.label[sides[0]].iloc[0])}"
        )


def _without_doubles(rows: pd.DataFrame, time: pd.Series, context: Context) -> pd.DataFrame:
    """Where the whole stands beside its parts, keep the whole."""
    is_whole = (rows.part == "") & rows.value.notna()
    is_part = (rows.part != "") & anywhere(is_whole, time)
    if not is_part.any():
        return rows
    summed = rows.value[is_part].groupby(time[is_part]).sum()
    whole = rows.value[is_whole].groupby(time[is_whole]).sum().reindex(summed.index)
    slack = _ROUNDING * (whole.abs() + 1)
    wholes, parts = _labels(rows[is_whole]), _labels(rows[is_part])
    if ((whole - summed).abs() <= slack).mean() < 0.9:
        if not rows.is_total[is_whole].all():
            if rows.is_extra[is_part].all():
                return rows
            if rows.is_extra[is_part].any() or (summed.abs() > whole.abs() + slack).any():
                first = rows.label[is_part].iloc[0]
                raise CaltrackError(f"{parts} could be within {wholes}, or on top of it. {settle(first)}")
        context.warn(f"{parts} do not add up to {wholes}, which was taken.")
    else:
        context.note(f"{wholes} is the sum of {parts}, which are not counted again.")
    return rows[~is_part]


def _labels(rows: pd.DataFrame) -> str:
    return listed(list(rows.label.unique()))

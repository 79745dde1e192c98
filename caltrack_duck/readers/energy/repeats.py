"""Refuses rows that share their time and differ in a column whose meaning is unknown."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.quantities import settle
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.energy.readings import CHANNEL, METER, TIMES, anywhere, groups

BLOCK_TITLE = "the title above each block"

# Below this share of rows, numbers and dates that differ are taken for the marks of a correction.
_SYSTEMATIC = 0.25
_CHANGE_MONTHS = (3, 4, 9, 10, 11)


def check(rows: pd.DataFrame, others: pd.DataFrame, context: Context) -> None:
    if (is_doubtful := rows.doubt != "").any():
        time = groups(rows, *METER, *TIMES)
        is_shared = is_doubtful & (rows.label.groupby(time).transform("nunique") > 1)
        if is_shared.any():
            heading = rows.doubt[is_shared].iloc[0]
            _refuse(heading, rows.label[is_shared & (rows.doubt == heading)])
    same = groups(rows, *CHANNEL, *TIMES, "estimated", "revised_at")
    is_repeat = same.duplicated(keep=False)
    if not is_repeat.any():
        return
    has_opposite = anywhere(pd.concat([same, rows.value.abs()], axis=1).duplicated(), same)
    is_cancelled = anywhere(rows.value < 0, same) & has_opposite
    repeated = rows[is_repeat & ~is_cancelled & ~_may_be_clock_change(rows)]
    same = same[repeated.index]
    if not (repeated.value.groupby(same).nunique() > 1).any():
        return
    cells = others.reindex(repeated.line).set_axis(repeated.index)
    differs = cells.groupby(same).transform("nunique") > 1
    for heading in sorted(cells, key=lambda heading: cells[heading].nunique()):
        labels = cells[heading][differs[heading]]
        if len(labels) and (len(labels) > _SYSTEMATIC * len(rows) or not labels.str.contains(r"\d").all()):
            _refuse(heading, labels)
    context.warn(
        f"{len(repeated):,} rows share their time with another, from line {repeated.line.min()}. "
        "A run counts equal readings once, and leaves out those that conflict."
    )


def _may_be_clock_change(rows: pd.DataFrame) -> pd.Series:
    times = rows[next(name for name in TIMES if name in rows)]
    if times.dtype.kind != "M" or not times.dt.hour.any():
        return pd.Series(False, rows.index)
    return (times.dt.day_of_week == 6) & (times.dt.hour <= 3) & times.dt.month.isin(_CHANGE_MONTHS)


def _refuse(heading: str, labels: pd.Series) -> None:
    said = [label for label in labels.unique() if label] or [""]
    cause = f"Several rows have the same time, and differ in {heading}: {listed(said[:6])}. {settle(said[-1][:60])}"
    others = (
        f' If they are separate sites, give --column "site_id={heading}"; if meters of one site, "meter_id={heading}"; '
        f'if times of day, "clock={heading}". If the column does not matter, give --treat "{heading}=skip".'
    )
    raise CaltrackError(cause if heading == BLOCK_TITLE else cause + others)

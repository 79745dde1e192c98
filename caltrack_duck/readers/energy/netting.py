"""Makes one net row per interval of what was delivered, what was received, and their net."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.energy.readings import METER, anywhere, groups, in_one_unit


def net(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """`rows` has a `direction`. A meter's own net wins, where it has one."""
    if (rows.direction == "delivered").all():
        return rows.drop(columns="direction")
    rows = in_one_unit(rows)
    # Some sites export through a meter of its own.
    has_import = [anywhere(rows.direction != "received", groups(rows, *keys)) for keys in (METER, ("site_id", "fuel"))]
    if (is_apart := ~has_import[0] & has_import[1]).any():
        rows = rows.assign(
            value=rows.value.mask(is_apart, -rows.value.abs()), direction=rows.direction.mask(is_apart, "net")
        )
    if has_import[1].any() and (is_unknown := ~has_import[1]).any():
        context.warn(f"{is_unknown.sum():,} readings are of a site with exports and no imports, and so have no value.")
        rows = rows.assign(value=rows.value.mask(is_unknown), direction=rows.direction.mask(is_unknown, "delivered"))
    meters = rows.groupby(groups(rows, *METER), sort=False)
    return pd.concat([_net_meter(group, context) for _, group in meters], ignore_index=True)


def _net_meter(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    delivered, received, stated = (
        rows[rows.direction == direction].drop(columns="direction") for direction in ("delivered", "received", "net")
    )
    exports = bool(received.value.fillna(0).any() or (stated.value < 0).any())
    if stated.value.notna().any():
        context.note("The values are the file's net use.")
        _check_stated(stated, delivered, received)
        netted = stated
        if delivered.value.count() > stated.value.count():
            netted = _filled(stated, _subtracted(delivered, received, context))
    else:
        netted = _subtracted(delivered, received, context)
    if exports:
        context.note("The meter exports, so a zero is a real reading.")
    return netted.assign(net_metered=exports)


def _check_stated(stated: pd.DataFrame, delivered: pd.DataFrame, received: pd.DataFrame) -> None:
    """Some files count their net towards the grid."""
    ours, came, went = (rows.value.set_axis(_intervals(rows)) for rows in (stated, delivered, received))
    worked_out = (came - went.abs()).reindex(ours.index)
    if ((ours + worked_out).abs() < 0.1 * (ours - worked_out).abs()).sum() > ours.ne(0).sum() / 2:
        raise CaltrackError('Its net is the export less the import. Give --treat "NAME=skip" for the net\'s column.')


def _subtracted(delivered: pd.DataFrame, received: pd.DataFrame, context: Context) -> pd.DataFrame:
    if received.value.isna().all():
        return delivered
    if delivered.empty:
        raise CaltrackError("It has only the energy that a meter sent to the grid. Download what was delivered too.")
    if "unit" in delivered and delivered.unit.nunique() and set(received.unit) - set(delivered.unit):
        raise CaltrackError("Delivered and received energy are in different units. Give both in one.")
    # Some files give what was received as a negative number already.
    sign = -1 if received.value.max() <= 0 else 1
    delivered = _as_coarse_as(received, delivered, context)
    ours, theirs = _intervals(delivered), _intervals(received)
    sent = received.value.set_axis(theirs)
    if not sent[~theirs.isin(ours)].fillna(0).eq(0).all() and not theirs.isin(ours).any():
        raise CaltrackError("Delivered and received energy are for different intervals. Give both for the same ones.")
    matched = sent.reindex(ours).set_axis(delivered.index)
    if absent := int((matched.isna() & delivered.value.notna()).sum()):
        context.warn(f"Intervals with no figure for energy received were taken to have none: {absent:,} of them.")
    context.note("The values are energy delivered less energy received.")
    netted = delivered.assign(value=delivered.value - sign * matched.fillna(0))
    if "estimated" in netted:
        netted["estimated"] = netted.estimated.eq(True) | ours.isin(theirs[received.estimated.eq(True)])
    # With nothing said of what was delivered, the net is unknown.
    return pd.concat([netted, received[~theirs.isin(ours)].assign(value=float("nan"))])


def _as_coarse_as(received: pd.DataFrame, delivered: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Where exports are given by the day and imports by the hour, the net is known only by the day."""
    if not all(name in delivered and delivered[name].dtype.kind == "M" for name in ("start_time", "end_time")):
        return delivered
    lengths = [(rows.end_time - rows.start_time).median() for rows in (delivered, received)]
    spans = received[["start_time", "end_time"]].dropna().drop_duplicates("start_time").sort_values("start_time")
    if not lengths[1] > 1.5 * lengths[0] or delivered.start_time.isna().any():
        return delivered
    places = (spans.start_time.searchsorted(delivered.start_time, "right") - 1).clip(0)
    span = spans.iloc[places].set_axis(delivered.index)
    is_inside = (delivered.start_time >= span.start_time) & (delivered.end_time <= span.end_time)
    inside, span = delivered[is_inside], span[is_inside]
    known = (inside.end_time - inside.start_time).where(inside.value.notna())
    covered = known.groupby(span.start_time).transform("sum")
    is_whole = (covered - (span.end_time - span.start_time)).abs() <= (span.end_time - span.start_time) / 23
    sums = {"value": inside.value.groupby(span.start_time).transform("sum").where(is_whole)}
    sums |= {"estimated": anywhere(inside.estimated.eq(True), span.start_time)} if "estimated" in inside else {}
    context.warn("Exports are given over longer intervals than imports, so the net is stored over the longer ones.")
    summed = inside.assign(**sums, start_time=span.start_time, end_time=span.end_time)[~span.start_time.duplicated()]
    return pd.concat([summed, delivered[~is_inside]]).sort_values("start_time", kind="stable")


def _filled(stated: pd.DataFrame, worked_out: pd.DataFrame) -> pd.DataFrame:
    stated = stated[stated.value.notna()]
    return pd.concat([stated, worked_out[~_intervals(worked_out).isin(_intervals(stated))]]).sort_index(kind="stable")


def _intervals(rows: pd.DataFrame) -> pd.MultiIndex:
    """The repeated autumn hour is told apart by its order."""
    span = rows[[name for name in ("start_time", "end_time") if name in rows]]
    return pd.MultiIndex.from_frame(span.assign(copy=span.groupby(list(span), dropna=False).cumcount()))

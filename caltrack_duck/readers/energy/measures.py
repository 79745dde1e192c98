"""Where a file measures one interval in several ways, keeps the one that is the energy."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.labels import FUEL_OF_UNIT, KWH_IN, NOT_USAGE, VOLUMES
from caltrack_duck.readers.cells.meanings import DELIVERED, GENERATED, NET, RECEIVED, SKIPPED
from caltrack_duck.readers.cells.quantities import rank, settle
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.energy.readings import METER, TIMES, anywhere, groups

# A therm is 29.3 kWh, and these are near enough for gas of any ordinary quality.
_KWH_OF_GAS = {"therm": 29.3, "dekatherm": 293, "cf": 0.3, "ccf": 30, "mcf": 300, "m3": 10.7}


def best(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    if rows.empty:
        return rows
    rows = _without(rows, rows.direction == SKIPPED, "as asked", context)
    rows = _without(rows, rows.unit.isin(NOT_USAGE), "as not real energy", context)
    if rows.unit.nunique() > 1:
        rows = _with_fuels(_gas_given_twice(rows, context), context)
        ranks = each(rows.unit, rank, int) - 3 * rows.is_dial
        same = groups(rows, *METER, *TIMES, "direction", "part")
        # A volume with no factor cannot fill a hole in the energy, and a run would leave its whole meter out.
        has_energy = anywhere((ranks == 2) & rows.value.notna(), groups(rows, *METER))
        has_factor = rows.reindex(columns=["therm_factor"]).therm_factor.notna() | bool(context.options.therm_factor)
        is_idle = rows.value.isna() | (rows.unit.isin(VOLUMES) & has_energy & ~has_factor)
        ranks = ranks.mask(is_idle, ranks - 10)
        has_twin = rows.unit.groupby(same).transform("nunique", dropna=False) > 1
        is_lesser = has_twin & (ranks < ranks.groupby(same).transform("max"))
        rows = _without(rows, is_lesser, "as the same use in another measure", context)
    if rows.direction.nunique() > 1 or rows.direction.iloc[0] == GENERATED:
        rows = _of_the_grid(rows, context)
    return rows


def _without(rows: pd.DataFrame, is_out: pd.Series, why: str, context: Context) -> pd.DataFrame:
    if not is_out.any():
        return rows
    labels = listed(list(rows.label[is_out].unique()))
    if is_out.all():
        raise CaltrackError(f"It holds only {labels}, left out {why}. Download the energy that the meter took in.")
    context.note(f"Left out, {why}: {is_out.sum():,} readings of {labels}.")
    return rows[~is_out]


def _gas_given_twice(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Kilowatt-hours that follow a gas meter's volume are that gas, and not electricity."""
    is_gas, is_kwh = rows.unit.isin(_KWH_OF_GAS), rows.unit.isin(KWH_IN) & (rows.fuel.isna() | (rows.fuel == "gas"))
    if not is_gas.any() or not is_kwh.any():
        return rows
    kwh, time = rows.value * rows.unit.map(_KWH_OF_GAS | KWH_IN), groups(rows, "site_id", "meter_id", *TIMES)
    ratios = (kwh[is_kwh].groupby(time[is_kwh]).sum() / kwh[is_gas].groupby(time[is_gas]).sum()).dropna()
    if ratios.empty or ratios.between(0.8, 1.2).mean() < 0.8:
        return rows
    rows = rows.assign(fuel=rows.fuel.mask(is_gas | is_kwh, "gas"))
    is_copy = is_gas & anywhere(is_kwh & rows.value.notna(), time)
    return _without(rows, is_copy, "as the same gas in another unit", context)


def _with_fuels(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """In a file of several fuels, each row needs its own before rows can be compared."""
    implied = rows.unit.map(FUEL_OF_UNIT)
    is_needed = implied.nunique() > 1 or (rows.fuel.notna().any() and not context.options.fuel)
    return rows.assign(fuel=rows.fuel.where(rows.fuel.notna(), implied)) if is_needed else rows


def _of_the_grid(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """What a site made or used behind its meter is not what the meter read."""
    site = groups(rows, "site_id", "fuel")
    has = {way: anywhere((rows.direction == way) & rows.value.notna(), site) for way in (DELIVERED, RECEIVED, NET)}
    # Portfolio Manager's own panels are a fuel apart.
    is_made = (rows.direction == GENERATED) & (rows.fuel.isna() | (rows.fuel == "electricity"))
    rows = rows.assign(direction=rows.direction.mask((rows.direction == GENERATED) & ~is_made, ""))
    if (is_made & rows.value.fillna(0).ne(0) & ~has[NET] & ~(has[RECEIVED] & has[DELIVERED])).any():
        label = rows.label[is_made].iloc[0]
        # Use less all that was made is the net, as is import less export. Import less all that was made is not.
        if "generat" not in label.lower() or "solar" in label.lower() or has[RECEIVED].any() or is_made.all():
            raise CaltrackError(f"{label} could be all that solar panels made, or only the export. {settle(label)}")
        return rows.assign(direction=rows.direction.mask(is_made, RECEIVED))
    rows = _without(rows, is_made, "as made on site", context)
    is_import = (rows.direction == DELIVERED) & ~rows.is_extra & rows.value.notna()
    is_gross = (rows.direction == "") & ~rows.is_extra & anywhere(is_import, groups(rows, *METER, *TIMES))
    return _without(rows, is_gross, "since the import is given", context)

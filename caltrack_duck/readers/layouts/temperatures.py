"""Reads the temperatures of a plain table of weather."""

import re

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import temperature_headings
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.headings import TEMPERATURES
from caltrack_duck.readers.cells.labels import scale_in
from caltrack_duck.readers.cells.temperature_headings import HOTTEST
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.layouts import fields
from caltrack_duck.readers.layouts.sections import Section

# What weather services write for no value.
_FILLERS = (-9999, -9999.9, -999, -999.9, -99.9, 999.9, 9999, 9999.9)
_FREEZING_K = 273.15


def read(section: Section, context: Context, *, is_daily: bool) -> pd.DataFrame:
    """Return temperature_f, temperature_c or both."""
    roles = section.roles
    found = [_scaled(section, role, context) for role in TEMPERATURES if roles.has(role)]
    rows = pd.concat(found, axis=1) if found else pd.DataFrame(index=section.cells.index)
    rows = rows.loc[:, ~rows.columns.duplicated()]
    is_absent = rows.isna().all(axis=1)
    if roles.has("high") and roles.has("low") and is_absent.any() and (is_daily or not found):
        middle = (_scaled(section, "high", context) + _scaled(section, "low", context)) / 2
        if middle[is_absent].notna().any(axis=None):
            context.note("Where no mean is given, it is taken to be halfway between the high and the low.")
        rows = rows.combine_first(middle[is_absent]).reindex(section.cells.index)
    else:
        roles.release("high", "low")
    stations = section["station_id"] if roles.has("station_id") else pd.Series("", rows.index)
    for scale in rows:
        beyond = rows[scale][rows[scale].abs() > HOTTEST[scale]]
        # A few such values, one that comes often, or those of some stations only, are faults that a run deals with.
        is_general = beyond.nunique() > 5 and stations[beyond.index].nunique() > stations.nunique() / 2
        if len(beyond) > rows[scale].count() / (10 if is_general else 2):
            raise CaltrackError(
                f"Many of its temperatures are beyond {HOTTEST[scale]} °{scale[-1].upper()}. Are they in tenths of a "
                f"degree? {context.remedy('scale', '0.1')}. Or check --unit: F, C, or K for kelvins."
            )
    return rows


def _scaled(section: Section, role: str, context: Context) -> pd.DataFrame:
    heading, cells = section.roles.heading(role), section[role]
    figures = each(cells, lambda cell: _parted(cell)[0])
    values = fields.number_cells(section, figures, heading, context, is_small=True)
    if (is_filler := values.isin(_FILLERS)).any():
        context.note(f"{values[is_filler].iloc[0]:g} in {heading} stands for no temperature.")
    values, above, options = values.mask(is_filler), section.preambles[0], context.options
    # Of figures with decimals, the same words give only their precision.
    is_in_tenths = above.is_in_tenths(heading) and (values.dropna() % 1 == 0).all()
    if factor := options.scale or (0.1 if is_in_tenths else None):
        context.note(f"{heading} was multiplied by {factor:g}.")
        values = (values * factor).round(12)
    scales = each(cells, lambda cell: _parted(cell)[1])
    if section.roles.has("unit"):
        scales = scales.where(scales.notna(), each(section["unit"], scale_in))
    given = role if role in HOTTEST and role in options.columns else scale_in(options.unit or "")
    stated = temperature_headings.stated_scale(heading) or temperature_headings.scale(above.legend(heading))
    stated = stated or above.scale() or (None if role in options.columns else temperature_headings.scale(role))
    if not stated and scales.isna().all() and not given and (options.unit or "").lower() in ("k", "kelvin"):
        if values.median() < HOTTEST["temperature_f"]:
            raise CaltrackError(f"Column {heading} is too cold to be in kelvins. Check --unit.")
        values, stated = (values - _FREEZING_K).round(6), "temperature_c"
    scales = scales.where(scales.notna(), stated or given or temperature_headings.scale(heading))
    if given and (others := set(scales.dropna()) - {given}):
        context.warn(f"{heading} is in °{min(others)[-1].upper()}, which stands in place of °{given[-1].upper()}.")
    if (scales.isna() & values.notna()).any():
        raise CaltrackError(f"Column {heading} could be in °F or °C. {context.remedy('unit', 'F')}, or C.")
    names = scales.dropna().unique().tolist() or [given or "temperature_f"]
    return pd.DataFrame({scale: values.where(scales == scale) for scale in names})


def _parted(cell: str) -> tuple[str, str | None]:
    match = re.fullmatch(r"(.*\d)\s*(?:[°º]\s*([CF])?|([CF]))", cell)
    return (match[1], scale_in(match[2] or match[3] or "")) if match else (cell, None)

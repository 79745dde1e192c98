"""Supplies the ids, fuel and unit that a file leaves out: from its path, its headings, or the user's options."""

from dataclasses import replace
from pathlib import PurePath

import duckdb

from caltrack_duck.errors import CaltrackError
from caltrack_duck.quoting import literal
from caltrack_duck.readers.cells import headings
from caltrack_duck.readers.cells.labels import ENERGY_OF_POWER, FUEL_OF_UNIT, VOLUMES, fits, fuel_in, squashed, unit_in
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.direct import one_of
from caltrack_duck.readers.preamble import mentioned_fuels
from caltrack_duck.readers.selection import Selection

_ID_OPTIONS = {"site_id": "site", "station_id": "station"}


def partitions(context: Context) -> dict[str, str]:
    """Return the columns of text that the file's folders give, by any name that a heading could have."""
    roles = headings.assign(context.table, list(context.partition), context.options.columns, context.options.treat)
    named = [name for name in roles.columns if context.table.columns.get(name) is Kind.TEXT]
    return {name: context.partition[roles.heading(name)] for name in named}


def namesake(context: Context) -> str | None:
    """Return the known site or station that the file is named after."""
    stem = PurePath(context.name).name.partition(".")[0]
    return stem if stem in _known_ids(context) else None


def _known_ids(context: Context) -> set[str]:
    return set(context.known.site_zones if context.table.key == "site_id" else context.known.site_station_ids)


def label(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> Selection:
    options, table = context.options, context.table
    for name, value in (context.stated | (keyed := partitions(context))).items():
        if name not in rows.columns or (name in keyed and name in options.columns):
            rows = rows.having(name, f"nullif({literal(value)}, '')")
    for key, value in context.partition.items():
        if (fuel := fuel_in(value)) and "fuel" not in rows.columns and fuel != fuel_in(options.fuel or fuel):
            context.warn(f"It is in the folder {key}={value}. If that is its fuel, give --column fuel={key}.")
    if table.key in _ID_OPTIONS:
        rows = _with_id(connection, rows, context)
    if table.name in ("sites", "stations") and options.time_zone:
        rows = _with_default(connection, rows, "time_zone", options.time_zone, context)
    if table.name == "usage":
        if options.fuel:
            rows = _with_default(connection, rows, "fuel", fuel_in(options.fuel) or options.fuel, context)
        if options.unit:
            rows = _with_unit(connection, rows, unit_in(options.unit) or options.unit, context)
        if "fuel" not in rows.columns:
            rows = _with_fuel_of_unit(connection, rows, context)
        if options.therm_factor:
            rows = _with_therm_factor(connection, rows, context)
    for name in {"value", "rate", "adjustment"} & set(rows.columns) if options.scale else ():
        rows = rows.having(name, f"round(({rows.columns[name]}) * cast({options.scale!r} as double), 12)")
        context.note(f"Each {name} was multiplied by {options.scale:g}.")
    order = {name: place for place, name in enumerate(table.columns)}
    return replace(rows, columns=dict(sorted(rows.columns.items(), key=lambda item: order.get(item[0], len(order)))))


def _with_id(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> Selection:
    key = context.table.key
    option = _ID_OPTIONS[key]
    wanted = getattr(context.options, option)
    if key not in rows.columns:
        return rows.having(key, literal(wanted) if wanted else _inferred_id(connection, rows, context))
    if wanted is None:
        return rows
    named = rows.distinct(connection, key)
    if len(named) <= 1:
        if named and named != [wanted]:
            context.note(f"The file's {option} {named[0]} is stored as {wanted}.")
        return rows.having(key, literal(wanted))
    if wanted in named:
        context.note(f"Only {wanted} was taken, of the file's {len(named):,} {option}s.")
        return replace(rows, condition=f"trim({rows.columns[key]}) = {literal(wanted)}")
    context.warn(f"The file names {len(named):,} {option}s, and {wanted} is not one. Their own ids were kept.")
    return rows


def _inferred_id(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> str:
    key = context.table.key
    option = _ID_OPTIONS[key]
    known = _known_ids(context)
    if named := namesake(context):
        context.note(f"The {option} is the one that the file is named after.")
        return literal(named)
    if "meter_id" in rows.columns and (meters := rows.distinct(connection, "meter_id")) and known >= set(meters):
        context.note("Each meter's id is that of a site, and is taken for it.")
        return rows.columns["meter_id"]
    if len(known) == 1 and context.account not in known and context.table.name not in ("sites", "stations"):
        only = known.pop()
        if context.account:
            context.warn(f"Its account, {context.account}, is not a known site. It is taken for the only one, {only}.")
        else:
            context.note(f"The file names no {option}, so it is taken for the only one, {only}.")
        return literal(only)
    if context.account:
        context.warn(f"It is stored under its account, {context.account}. {context.remedy('site', 'ID')} to name it.")
        return literal(context.account)
    raise CaltrackError(f"It has no column {key}. {context.columns_seen()}{context.remedy(option, 'ID')}.")


def _with_default(
    connection: duckdb.DuckDBPyConnection, rows: Selection, name: str, value: str, context: Context
) -> Selection:
    if name not in rows.columns:
        return rows.having(name, literal(value))
    meant = squashed(ENERGY_OF_POWER.get(value, value))
    others = [said for said in rows.distinct(connection, name) if meant not in _meanings(said)]
    if others:
        context.warn(f"The file gives its {name} as {', '.join(others[:3])}, which stands in place of {value}.")
    return rows.having(name, f"coalesce(nullif(trim({rows.columns[name]}), ''), {literal(value)})")


def _with_unit(connection: duckdb.DuckDBPyConnection, rows: Selection, given: str, context: Context) -> Selection:
    """Several fuels seldom share a unit, and a volume is never that of electricity."""
    filled = _with_default(connection, rows, "unit", given, context)
    fuels = rows.distinct(connection, "fuel") if "fuel" in rows.columns else []
    unfit = {fuel for fuel in fuels if not fits(given, fuel_in(fuel))}
    if len({fuel_in(fuel) or fuel for fuel in fuels}) < 2:
        if unfit and given in VOLUMES and filled.distinct(connection, "unit") == [given]:
            raise CaltrackError(f"It is electricity, which is not measured in {given}. Check --fuel and --unit.")
        return filled
    but = ", but electricity in kWh" if unfit else ""
    context.warn(f"It has several fuels. Where it gives no unit, each is taken to be in {given}{but}.")
    own, is_unfit = rows.columns.get("unit", "null"), f"trim({rows.columns['fuel']}) in {one_of(unfit | {''})}"
    return rows.having("unit", f"coalesce(nullif(trim({own}), ''), if({is_unfit}, 'kWh', {literal(given)}))")


def _with_therm_factor(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> Selection:
    """The file's own factors stand. Energy needs none."""
    units = rows.distinct(connection, "unit") if "unit" in rows.columns else []
    if not units:
        raise CaltrackError(f"A therm factor converts a volume, and it has no unit. {context.remedy('unit', 'ccf')}.")
    if not (volumes := {unit for unit in units if unit_in(unit) in (*VOLUMES, None)}):
        context.warn(f"Its values are energy already, in {units[0]}, so the therm factor was not used.")
        return rows
    factor = context.options.therm_factor
    context.note(f"One {min(volumes)} is taken to be {factor:g} therms, where the file gives no factor.")
    given = f"case when trim({rows.columns['unit']}) in {one_of(volumes)} then cast({factor!r} as double) end"
    return rows.having("therm_factor", f"coalesce({rows.columns.get('therm_factor', 'null')}, {given})")


def _meanings(said: str) -> set[str]:
    return {squashed(meaning) for meaning in (said, fuel_in(said), unit_in(said)) if meaning}


def _with_fuel_of_unit(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> Selection:
    if not connection.execute(f"{rows.sql} limit 1").fetchall():
        return rows.having("fuel", "cast(null as varchar)")
    units = rows.distinct(connection, "unit") if "unit" in rows.columns else []
    fuels = {unit: FUEL_OF_UNIT.get(unit_in(unit) or "", "") for unit in units}
    place = " ".join([PurePath(context.name).stem, *context.partition.values()])
    named = context.mentioned_fuels | mentioned_fuels(place)
    remedy = f"{context.remedy('fuel', 'gas')}, or electricity."
    if not fuels or not all(fuels.values()):
        raise CaltrackError(f"It does not say its fuel. {context.columns_seen()}{remedy}")
    if named and named.isdisjoint(fuels.values()):
        raise CaltrackError(f"Its unit suggests {min(fuels.values())}, but it speaks of {min(named)}. {remedy}")
    for unit, fuel in fuels.items():
        context.note(f"The fuel of readings in {unit} is taken to be {fuel}.")
    cases = " ".join(f"when {literal(unit)} then {literal(fuel)}" for unit, fuel in fuels.items())
    return rows.having("fuel", f"case trim({rows.columns['unit']}) {cases} end")

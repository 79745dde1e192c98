"""The fast path: rows that need only renaming and casting stay inside DuckDB."""

import duckdb
import numpy as np

from caltrack_duck.quoting import identifier, literal
from caltrack_duck.readers.cells import headings, labels, row_labels, synonyms
from caltrack_duck.readers.cells.headings import Roles, Sample
from caltrack_duck.readers.cells.labels import ENERGY_OF_POWER, MISSING, scale_in, squashed, unit_in
from caltrack_duck.readers.cells.meanings import DELIVERED
from caltrack_duck.readers.cells.temperature_headings import HOTTEST, names_tenths, stated_scale
from caltrack_duck.readers.cells.zones import clock_in
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind
from caltrack_duck.readers.energy import running_totals
from caltrack_duck.readers.selection import Selection

_WALL_CLOCK = r"\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d(\.\d+)?)?)?"
_INSTANT = r"\d{4}-\d\d?-\d\d?[ T]\d\d?:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)"
_ANY_ISO = r"\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?(Z|UTC|[+-]\d\d(:?\d\d)?))?)?"
# Columns that change what the others mean.
_NEEDS_WORK = {
    *("period", "days", "minutes", "duration", "direction", "read_date", "hour_ending", "slot", "minute"),
    *("multiplier", "delivery_date", "bill_date", "high", "low"),
}
_SAMPLE_CELLS, _SAMPLE_ROWS = 2048, 50_000
_SAMPLE_SERIES = 20
# The hour that comes twice in autumn is a smaller share than this of any but the shortest file.
_REPEATED_SHARE = 0.002


def plan(header: list[str], sample: Sample, context: Context) -> dict[str, int] | None:
    """Return the column behind each stored name, and any `clock`, or None if the general reader is needed."""
    if any(set(map(squashed, header)).issuperset(marks) for marks in synonyms.PUBLISHED):
        return None
    table, options = context.table, context.options
    roles = headings.assign(table, header, options.columns, options.treat)
    if headings.missing(roles, context) or roles.columns.keys() & _NEEDS_WORK or options.stamps == "end":
        return None
    if _names_a_clock(roles, sample, context) or (table.name == "covariates" and not roles.has("name")):
        return None
    headings.check(roles, sample, context)
    columns = dict(roles.columns)
    for role in columns.keys() & set(headings.TEMPERATURES):
        scales = {stated_scale(role), stated_scale(roles.heading(role)), scale_in(options.unit or "")} - {None}
        if len(scales) != 1 or roles.has("unit") or options.scale or names_tenths(roles.heading(role)):
            return None
        columns[str(scales.pop())] = columns[role]
    if table.name in ("usage", "weather"):
        time = "start_time" if table.name == "usage" else "observed_at"
        if time not in columns and ("date" not in columns or "hour" in columns):
            return None
        columns.setdefault(time, columns.get("date", 0))
        if "end_date" in columns:
            columns.setdefault("end_time", columns["end_date"])
    if table.name == "usage":
        if not _is_plain_use(roles, sample, context):
            return None
        columns["value"], said = roles.quantities[0].column, roles.quantities[0].meaning
        context.stated |= {name: value for name, value in (("unit", said.unit), ("fuel", said.fuel)) if value}
    planned = {name: columns[name] for name in [*table.columns, "clock"] if name in columns}
    planned |= headings.extras(roles, table) if table.keeps_other_columns else {}
    headings.say_columns(roles, set(planned.values()), context)
    return planned


def _names_a_clock(roles: Roles, sample: Sample, context: Context) -> bool:
    """A column that only repeats the sites' own zones says nothing new."""
    cells = sample(roles.columns["zone"]) if roles.has("zone") else []
    is_in_column = any(clock_in(cell) is not None for cell in {*cells} - {*context.known.site_zones.values()})
    return is_in_column or any(roles.clock(role) is not None for role in roles.columns)


def _is_plain_use(roles: Roles, sample: Sample, context: Context) -> bool:
    options, (first, *others) = context.options, roles.quantities
    said = first.meaning
    if others or first.slots or said.direction not in (None, DELIVERED) or (said.unit and roles.has("unit")):
        return False
    looks_like_dial = said.is_dial or (said.may_be_dial and not first.is_named)
    is_dial = looks_like_dial if options.cumulative is None else options.cumulative
    if is_dial or (said.unit or unit_in(options.unit or "")) in ENERGY_OF_POWER:
        return False
    if (roles.has("service") and not roles.has("fuel")) or roles.has("quality") > roles.has("estimated"):
        return False
    if roles.has("unit") and not row_labels.are_plain_units(sample(roles.columns["unit"])):
        return False
    for column in [*roles.left(), *(roles.columns[role] for role in ("service", "quality") if roles.has(role))]:
        heading = roles.header[column]
        if row_labels.may_mark_estimates(heading, sample(column), options.treat) and not roles.has("estimated"):
            return False
        if row_labels.meanings(heading, sample(column), options.treat):
            return False
    return True


def select(connection: duckdb.DuckDBPyConnection, source: str, context: Context) -> Selection | None:
    """Return the typed columns of a table, a view or a Parquet file, or None if the general reader is needed."""
    relation = connection.sql(f"from {source}")
    fields = {name: (identifier(name), str(dtype)) for name, dtype, *_ in relation.description}
    fields |= {key: (literal(value), "VARCHAR") for key, value in context.named_keys.items() if key not in fields}
    held = list(fields.values())
    planned = plan(list(fields), lambda column: _sample(connection, source, held[column][0]), context)
    if planned is None or ("clock" in planned and not context.table.keeps_other_columns):
        return None
    columns = {}
    for name, index in planned.items():
        column = _Column(connection, source, *held[index])
        if (expression := column.as_kind(context.table.columns.get(name), context)) is None:
            return None
        columns[name] = expression
    return Selection(source, columns)


def _sample(connection: duckdb.DuckDBPyConnection, source: str, column: str) -> list[str]:
    cells = f"select trim(cast({column} as varchar)) as cell from {source} limit {_SAMPLE_CELLS}"
    return [cell for (cell,) in connection.sql(f"select distinct cell from ({cells}) where cell != ''").fetchall()]


def needs_placing(context: Context) -> bool:
    """Whether wall-clock times must be put in a zone that the user gave."""
    table = context.table
    return context.options.time_zone is not None and (table.name in ("usage", "weather") or table.is_switch)


def one_of(words: set[str]) -> str:
    return f"({', '.join(map(literal, sorted(words)))})"


class _Column:
    def __init__(self, connection: duckdb.DuckDBPyConnection, source: str, name: str, dtype: str) -> None:
        self._connection, self._source, self._name, self._dtype = connection, source, name, dtype
        text = f"trim(cast({name} as varchar))"
        self._given = f"case when lower({text}) not in {one_of(MISSING)} then {text} end"

    def as_kind(self, kind: Kind | None, context: Context) -> str | None:
        name, dtype, given = self._name, self._dtype, self._given
        if kind is Kind.NUMBER:
            if dtype != "VARCHAR" and not dtype.startswith("ENUM"):
                return f"cast({name} as double)"
            is_plain = context.options.decimal != "comma" and self._all(f"try_cast({given} as double) is not null")
            return f"cast({given} as double)" if is_plain else None
        if kind is Kind.FLAG and dtype != "BOOLEAN":
            is_plain = self._all(f"lower({given}) in {one_of(labels.TRUE_WORDS | labels.FALSE_WORDS)}")
            return f"lower({given}) in {one_of(labels.TRUE_WORDS)}" if is_plain else None
        if kind is Kind.TIME:
            is_spelt = context.options.time_format and not dtype.startswith(("TIMESTAMP", "DATE"))
            return None if is_spelt else self._as_time(needs_placing(context))
        if kind is Kind.TEXT and dtype in ("DOUBLE", "FLOAT"):
            # pandas turns a column of whole numbers into floats when one is missing.
            return f"regexp_replace({given}, '\\.0$', '')"
        return f"cast({name} as varchar)" if kind is Kind.TEXT or dtype == '"NULL"' else name

    def _as_time(self, only_instants: bool) -> str | None:
        """Instants are TIMESTAMPTZ and wall-clock times TIMESTAMP. A mix, or an impossible date, stays text."""
        if self._dtype.startswith(("TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ")):
            return f"cast({self._name} as timestamptz)"
        if self._dtype.startswith(("TIMESTAMP", "DATE")):
            return None if only_instants else f"cast({self._name} as timestamp)"
        given = self._given
        for pattern, target in ((_WALL_CLOCK, "timestamp"), (_INSTANT, "timestamptz"))[only_instants:]:
            if self._all(f"regexp_full_match({given}, '{pattern}') and try_cast({given} as {target}) is not null"):
                return f"cast({given} as {target})"
        return given if not only_instants and self._all(f"regexp_full_match({given}, {literal(_ANY_ISO)})") else None

    def _all(self, fits: str) -> bool:
        misfits = f"select 1 from {self._source} where {self._given} is not null and not ({fits}) limit 1"
        return not self._connection.execute(misfits).fetchall()


def stays_plain(connection: duckdb.DuckDBPyConnection, rows: Selection, context: Context) -> bool:
    """Look through the rows for what the sample did not show, and would need the general reader after all."""
    if context.table.name != "usage":
        # Temperatures that are too hot may be in tenths of a degree, or in another scale.
        checks = [f"quantile(abs({name}), 0.9) > {most}" for name, most in HOTTEST.items() if name in rows.columns]
        query = f"select {' or '.join(checks)} from ({rows.sql} limit {_SAMPLE_ROWS})"
        return not (checks and connection.sql(query).fetchall()[0][0])
    units = rows.distinct(connection, "unit") if "unit" in rows.columns else []
    if not row_labels.are_plain_units(units):
        return False
    meter = [name for name in ("site_id", "fuel", "meter_id") if name in rows.columns]
    times = [name for name in ("start_time", "end_time") if name in rows.columns]
    if context.unused or len(units) > 1:
        key = f"hash({', '.join([*meter, *times])})"
        query = f"select count(*) - count(distinct {key}) > {_REPEATED_SHARE} * count(*) from ({rows.sql})"
        if connection.sql(query).fetchall()[0][0]:
            return False
    name = f"concat_ws(' ', {', '.join(meter)})" if meter else "'the file'"
    series = connection.sql(f"""
        with sample as (select {name} as name, {times[0]} as time, value from ({rows.sql}) limit {_SAMPLE_ROWS})
        select name, list(value order by time) from sample where value is not null
        group by name order by count(*) desc, name limit {_SAMPLE_SERIES}""").fetchall()
    running_totals.check([(name, np.array(values)) for name, values in series], context)
    return True

"""What a load understood."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

import duckdb

from caltrack_duck.display.wording import counted
from caltrack_duck.readers.cells.labels import squashed
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.contract import Kind

_MOST_LISTED = 8


@dataclass(frozen=True)
class Total:
    fuel: str | None
    unit: str | None  # None: the fuel's default, kWh or therm
    total: float


@dataclass(frozen=True)
class LoadedFile:
    """`first` and `last` are in UTC, or have no zone if the file is on its sites' clocks."""

    table: str
    source: str
    format: str = ""
    is_new: bool = True
    rows: int = 0
    first: datetime | None = None
    last: datetime | None = None
    time_zone: str | None = None
    totals: list[Total] = field(default_factory=list)
    mean_temperature_f: float | None = None
    rejected_rows: int = 0
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        if not self.is_new:
            return f"{self.table}: {self.source} is already loaded, so nothing changed. --reread reads it anew."
        facts = [counted(self.rows, "row")]
        if self.first and self.last:
            form = "%Y-%m-%d %H:%M" if any(end.hour or end.minute for end in (self.first, self.last)) else "%Y-%m-%d"
            clock = "UTC" if self.first.tzinfo else "local time"
            read_as = f" (read as {self.time_zone})" if self.time_zone not in (None, "UTC") else ""
            facts.append(f"{self.first:{form}} to {self.last:{form}} {clock}{read_as}")
        facts += [_amount(total) for total in self.totals[:_MOST_LISTED]]
        if self.mean_temperature_f is not None:
            facts.append(f"mean {self.mean_temperature_f:.1f} °F")
        return "\n  ".join([f"{self.table}: {self.source} ({self.format}): {'; '.join(facts)}", *self.notes])


@dataclass(frozen=True, repr=False)
class LoadSummary:
    """Print it for the text that the command line shows."""

    files: list[LoadedFile]
    notes: list[str] = field(default_factory=list)  # what became of stored rows
    remarks: list[str] = field(default_factory=list)  # the warnings that are not about reading one file

    @property
    def warnings(self) -> list[str]:
        return [f"{file.source}: {warning}" for file in self.files for warning in file.warnings] + self.remarks

    def to_dict(self) -> dict[str, Any]:
        files = [{"table": file.table, "source": file.source, "rows": file.rows} for file in self.files]
        return {"files": files, "notes": self.notes, "warnings": self.warnings}

    def __repr__(self) -> str:
        lines: list[str] = []
        for table, grouped in groupby(self.files, lambda file: file.table):
            files = list(grouped)
            lines += map(str, files[:_MOST_LISTED])
            if rest := files[_MOST_LISTED:]:
                rows = counted(sum(file.rows for file in rest), "row")
                lines.append(f"{table}: and {counted(len(rest), 'more file')}: {rows}")
        return "\n".join(lines + self.notes)


def describe(connection: duckdb.DuckDBPyConnection, rows: str, context: Context) -> LoadedFile:
    """Describe the rows of a query, in one pass over them."""
    table, relation = context.table, connection.sql(rows)
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))
    times = [name for name in types if table.columns.get(name) is Kind.TIME and name != "revised_at"]
    stamps = [f"try_cast({name} as timestamptz)" if types[name] == "VARCHAR" else name for name in times[:2]]
    labels = [name if name in types and table.name == "usage" else "null" for name in ("fuel", "unit")]
    in_fahrenheit = {"temperature_f": "temperature_f", "temperature_c": "temperature_c * 1.8 + 32"}
    scales = [in_fahrenheit[name] for name in in_fahrenheit if name in types]
    measure = "value" if table.name == "usage" else f"coalesce({', '.join([*scales, 'null'])})::double"
    firsts, lasts = (", ".join(f"epoch_us({end}({stamp}))" for stamp in stamps) or "null" for end in ("min", "max"))
    span = f"least({firsts}), greatest({lasts})"
    groups = connection.execute(f"""
        select {", ".join(labels)}, count(*), {span}, sum(if(isfinite({measure}), {measure}, null)),
            count_if(isfinite({measure}))
        from ({rows}) group by all order by all""").fetchall()
    zone = UTC if times and "TIME ZONE" in types[times[0]] else None
    moments = [_moment(stamp).replace(tzinfo=zone) for group in groups for stamp in group[3:5] if stamp is not None]
    count, measured = (sum(group[place] or 0 for group in groups) for place in (2, 6))
    is_usage, warnings = table.name == "usage", context.warnings + _row_warnings(context)
    if is_usage and (unfuelled := sum(group[2] for group in groups if not group[0])):
        warnings.append(f"No fuel is given in {counted(unfuelled, 'row')}. {context.remedy('fuel', 'FUEL')}.")
    # In our own layout, the default units are documented.
    if "value" not in context.header and len({squashed(group[0] or "") for group in groups if not group[1]}) > 1:
        warnings.append("It has several fuels and no units, so kWh and therms are assumed. If gas is not, give --unit.")
    if is_usage and count and not measured:
        warnings.append("None of its rows has a value.")
    return LoadedFile(
        table=table.name,
        source=context.name,
        format=context.format,
        rows=count,
        first=min(moments, default=None),
        last=max(moments, default=None),
        time_zone=context.time_zone or ("UTC" if zone else None),
        totals=_merged([Total(group[0], group[1], group[5] or 0.0) for group in groups if is_usage and group[2]]),
        mean_temperature_f=groups[0][5] / measured if scales and measured else None,
        rejected_rows=len(context.rejected),
        notes=context.notes,
        warnings=warnings,
    )


def _merged(totals: list[Total]) -> list[Total]:
    """A run takes "Gas" and "gas." for one fuel, and so its total is one."""
    merged: dict[tuple[str, str | None], Total] = {}
    for total in totals:
        key = squashed(total.fuel or ""), total.unit
        merged[key] = replace(merged[key], total=merged[key].total + total.total) if key in merged else total
    return list(merged.values())


def _moment(microseconds: int) -> datetime:
    try:
        return datetime.fromtimestamp(microseconds / 1e6, UTC)
    except (ValueError, OverflowError, OSError):
        return datetime.max if microseconds > 0 else datetime.min


def _row_warnings(context: Context) -> list[str]:
    warnings = []
    if context.rejected:
        line, (cause, _) = min(context.rejected.items())
        count = counted(len(context.rejected), "row")
        warnings.append(f"{count} could not be read. On line {line}, {cause}. See the table rejected_rows.")
    if context.unfinished_cell is not None and context.table.name != "sites":
        cell = context.unfinished_cell[:40]
        warnings.append(f"The last line has no line end. If it was cut short, its last cell, {cell!r}, may be wrong.")
    return warnings


def _amount(total: Total) -> str:
    rounded = round(total.total, 4 if abs(total.total) < 1e7 else 0)
    amount = f"{total.fuel or 'no fuel'} {rounded:,.4f}".rstrip("0").removesuffix(".")
    if total.unit:
        return f"{amount} {total.unit}"
    is_cooling = (total.fuel or "").strip().lower().startswith(("elec", "power", "chilled", "district chilled"))
    return f"{amount} {'kWh' if is_cooling else 'therm'} (assumed)"

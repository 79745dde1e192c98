"""Works out what each column of a header holds: its role."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.readers.cells import labels, quantities, slots, temperature_headings, time_headings
from caltrack_duck.readers.cells.labels import MISSING, fuel_in, is_called, squashed, unit_in, words
from caltrack_duck.readers.cells.meanings import NET, RECEIVED, meaning_of
from caltrack_duck.readers.cells.quantities import Quantity
from caltrack_duck.readers.cells.spellings import take_apart
from caltrack_duck.readers.cells.synonyms import CODES, SYNONYMS
from caltrack_duck.readers.cells.zones import Clock, clock_in
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.contract import InputTable, Kind

DATED_ROLES = {
    *("start_time", "end_time", "observed_at", "start_date", "end_date", "date", "read_date"),
    *("delivery_date", "bill_date", "clock", "period", "year", "month"),
}
TEMPERATURES = ("temperature_f", "temperature_c", "temperature")
DEGREES = (*TEMPERATURES, "high", "low")

_TIME_ROLES = {"start_time", "end_time", "observed_at", "date", "end_date", "clock", "hour", "hour_ending"}
_FACTOR = re.compile(r"\b[x×] ?10+\b|[(\[]1,?0+s? ?[km]?(wh|btu|therm)", re.IGNORECASE)
_FIGURE = re.compile(r"[-+(]?[\d.,' ]*\d\)?")

Sample = Callable[[int], Collection[str]]  # some of a column's distinct cells


@dataclass
class Roles:
    header: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    quantities: list[Quantity] = field(default_factory=list)

    def heading(self, role: str) -> str:
        return self.header[self.columns[role]] if role in self.columns else ""

    def clock(self, role: str) -> Clock | None:
        """Return the clock that a time's heading names."""
        return clock_in(_spelt_out(self.heading(role))) if role in DATED_ROLES | _TIME_ROLES else None

    def used(self) -> set[int]:
        return {*self.columns.values(), *(column for quantity in self.quantities for column in quantity.columns)}

    def left(self) -> list[int]:
        used = self.used()
        return [column for column in range(len(self.header)) if column not in used]

    def release(self, *roles: str) -> None:
        self.columns = {role: column for role, column in self.columns.items() if role not in roles}

    def has(self, *roles: str) -> bool:
        return any(role in self.columns for role in roles)


def assign(
    table: InputTable, header: list[str], mapped: Mapping[str, str], treat: Mapping[str, str] = MappingProxyType({})
) -> Roles:
    """The user's mapping comes first, then our own names, then synonyms in their order of preference."""
    roles, names = Roles(header), [squashed(heading) for heading in header]
    treated = {at for at, heading in enumerate(header) if any(is_called(heading, label) for label in treat)}
    synonyms = dict.fromkeys(table.columns, "") | SYNONYMS.get(table.name, {})
    for role in mapped.keys() - synonyms.keys():
        raise CaltrackError(f"The {table.name} table has no column {role} to map.{suggest(role, synonyms)}")

    def taken() -> set[int]:
        return roles.used() | treated

    def claim(role: str, among: list[str], wanted: list[str]) -> None:
        found = [among.index(name) for name in wanted if name in among and among.index(name) not in taken()]
        if found and role not in roles.columns:
            roles.columns[role] = found[0]

    for role, heading in mapped.items():
        claim(role, header, [heading, *(each for each in header if is_called(each, heading))])
    for role in table.columns:
        claim(role, names, [squashed(role)])
    spelt_out = list(map(_spelt_out, header))
    bare = _unambiguous(["".join(time_headings.bare(heading)) for heading in spelt_out], header)
    for role, spellings in synonyms.items():
        claim(role, bare if role in _TIME_ROLES else names, [squashed(role), *spellings.split()])
    for column, heading in enumerate(spelt_out):
        if bare[column] and column not in taken() and (found := _role_by_words(table, heading, roles)):
            roles.columns.setdefault(found, column)
    if table.name in ("usage", "weather") and roles.has("day") and not roles.columns.keys() & DATED_ROLES - {"clock"}:
        roles.columns["date"] = roles.columns.pop("day")
    if table.name == "usage":
        _find_usage(roles, "value" in mapped, treat)
    return roles


def _spelt_out(heading: str) -> str:
    return CODES.get(squashed(heading), heading)


def _unambiguous(bare: list[str], header: list[str]) -> list[str]:
    """Where one time is given on two clocks, the one in UTC has no repeated hour."""
    in_utc = {name for name, heading in zip(bare, header, strict=True) if "utc" in heading.lower()}
    return [name if name not in in_utc or "utc" in header[at].lower() else "" for at, name in enumerate(bare)]


def _role_by_words(table: InputTable, heading: str, roles: Roles) -> str | None:
    if "temperature_f" in table.columns and (found := temperature_headings.role(heading)):
        return None if found == "temperature" and roles.has(*TEMPERATURES) else found
    found = time_headings.role(heading)
    # A time that is neither start nor end, beside a full one, is when the row was made or sent.
    if found in ("clock", "read_date") and roles.has("start_time", "end_time", "observed_at", "hour", "hour_ending"):
        return None
    return found if table.name == "usage" or (table.name == "weather" and found in ("date", "clock")) else None


def _find_usage(roles: Roles, is_mapped: bool, treat: Mapping[str, str]) -> None:
    found = quantities.find(roles.header, roles.used(), treat)
    if (column := roles.columns.pop("value", None)) is not None:
        others = [
            each for each in found if each.meaning.is_extra or (each.meaning.direction == RECEIVED and not is_mapped)
        ]
        found = [quantities.named(roles.header, column, treat), *others]
    roles.quantities = found
    if len(found) == 1 and found[0].slots and not any(roles.header[found[0].slots[-1].column + 1 :]):
        # The day on which the clocks go back may have an hour of cells beyond the header.
        spare = slots.spare_hour(found[0].slots)
        roles.header = [*roles.header[: found[0].slots[-1].column + 1], *[""] * (len(spare) + 1)]
        roles.quantities = [replace(found[0], slots=found[0].slots + spare)]
    if roles.has("bill_date") and roles.columns.keys() & DATED_ROLES - {"bill_date"}:
        del roles.columns["bill_date"]


def missing(roles: Roles, context: Context) -> list[str]:
    """Return the columns that the table needs and nothing stands in for. Ids and fuels can be found later."""
    table, given = context.table, set(roles.columns)
    if table.name in ("usage", "weather") and given & DATED_ROLES - {"year"}:
        given |= {"start_time", "observed_at"}
    given |= {"value"} if roles.quantities else set()
    given |= {"temperature_f"} if roles.has("temperature") or {"high", "low"} <= given else set()
    if table.name == "covariates" and not given & {"name", "value"} and roles.left():
        given |= {"name", "value"}
    given |= {"time_zone"} if context.options.time_zone else set()
    if table.name in ("usage", "weather", "normals", "covariates") or context.options.site:
        given |= {"fuel", table.key}
    groups = [(entry,) if isinstance(entry, str) else entry for entry in table.required]
    absent = [" or ".join(group) for group in groups if not given & set(group)]
    return absent if roles.used() else absent or [table.key]


def refusal(tried: list[Roles], context: Context) -> str:
    """Say why the row that is most like a header is not one."""
    if not tried:
        return "It has no rows" + (f" on line {line}." if (line := context.options.header_row) else ". Get it again.")
    best = _likeliest(tried)
    needed = [entry if isinstance(entry, str) else " or ".join(entry) for entry in context.table.required]
    absent = missing(best, context)
    name = absent[0].split()[0]
    name = "date" if name == "start_time" and any(each.slots for each in best.quantities) else name
    name = "temperature" if name == "temperature_f" else name
    why = quantities.why_none(best.header, context.options.treat) if "value" in absent else ""
    if name == "temperature" and best.has("high", "low"):
        why = f"{best.heading('high') or best.heading('low')} is not a mean, which needs both the high and the low."
    if name == "start_time" and context.table.name == "usage":
        why += " If the only time is when each row ends, as a bill's date is, give --column end_time=NAME."
    return (
        f"It has no column {', and no '.join(absent)}. Its columns are: {listed(best.header)}. "
        f"The {context.table.name} table needs: {', '.join(needed)}. Rename the columns, or "
        f'give --column {name}=NAME (or columns.{name} = "NAME" under [{context.table.name}] in caltrack.toml). '
        f"If those are not its headings, give --header-row N. {why.strip()}"
    ).strip()


def _likeliest(tried: list[Roles]) -> Roles:
    """A header holds no date, and the rows under it do."""
    is_dated = [any((time := take_apart(cell)) and time.day for cell in roles.header) for roles in tried]

    def likeness(place: int) -> tuple[int, int, int]:
        roles, rows_below = tried[place], [*is_dated[place + 1 :], False].index(False)
        width = sum(map(bool, roles.header))
        return (0, 0, width) if is_dated[place] else (len(roles.used()), rows_below if width > 1 else 0, width)

    return tried[max(range(len(tried)), key=likeness)]


def check(roles: Roles, sample: Sample, context: Context) -> None:
    """Take in what the other columns' cells show, and refuse a header that can be read in two ways."""
    context.header, treat = roles.header, context.options.treat
    if context.table.name in ("usage", "weather", "normals"):
        _find_unit_and_fuel(roles, sample, context)
    left = {roles.header[column]: column for column in roles.left() if roles.header[column]}
    names = [squashed(heading) for heading in roles.header]
    for column in {*roles.columns.values(), *(each.column for each in roles.quantities if not each.slots)}:
        twins = [at for at, name in enumerate(names) if name == names[column]]
        # A+ and A- differ only in their signs.
        is_twin = len({meaning_of(roles.header[at], treat) for at in twins}) < len(twins)
        if is_twin and roles.header[column] not in context.options.columns.values():
            raise CaltrackError(f"It has two columns called {roles.header[column]}. Rename or remove one.")
    if context.table.name == "usage":
        quantities.check(roles.quantities, {name: _are_numbers(sample(at)) for name, at in left.items()}, treat)
    for role, heading in context.options.columns.items():
        if not any(is_called(each, heading) for each in [*roles.header, *context.partition]):
            context.warn(f"It has no column {heading}, which was named for {role}.")
    for heading in (each.name for each in roles.quantities if each.meaning.unit):
        if (_FACTOR.search(heading) or labels.MULTIPLES & set(words(heading))) and not context.options.scale:
            context.warn(f"The heading {heading} may name a factor, which was not applied. If so, give it as --scale.")
    if len(roles.quantities) == 1 and roles.quantities[0].is_named:
        _warn_of_exports(roles.quantities[0], {name: sample(at) for name, at in left.items()}, context)


def _find_unit_and_fuel(roles: Roles, sample: Sample, context: Context) -> None:
    """A column that holds only units is the unit, whatever its heading. One of fuels may be about something else."""
    is_usage = context.table.name == "usage"
    for column in roles.left():
        if any(is_called(roles.header[column], label) for label in context.options.treat):
            continue
        cells = {cell for cell in sample(column) if cell.lower() not in MISSING}
        # A letter alone, such as W or C, is as likely to be a code.
        if any(len(cell) > 1 for cell in cells) and all(map(unit_in if is_usage else labels.scale_in, cells)):
            roles.columns.setdefault("unit", column)
        elif cells == {"W"} and is_usage and not any(each.meaning.unit for each in roles.quantities):
            context.warn(f"Is {roles.header[column]} the unit? Then give --column unit=NAME.")
        elif all(map(fuel_in, cells)):
            context.mentioned_fuels |= set(filter(None, map(fuel_in, cells)))


def _warn_of_exports(named: Quantity, left: Mapping[str, Collection[str]], context: Context) -> None:
    if meaning_of(named.name, {}).direction == NET:
        return
    for heading, cells in left.items():
        meaning = meaning_of(heading, context.options.treat)
        is_plain = meaning.is_understood and "value" in context.options.columns
        is_amount = not meaning.is_aside and _are_numbers(cells) and quantities.may_be_a_share(heading, meaning, set())
        if meaning.direction == RECEIVED and (is_plain or is_amount):
            context.warn(f'The column {heading} was not subtracted. To subtract it, give --treat "{heading}=export".')


def _are_numbers(cells: Collection[str]) -> bool:
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return 2 * sum(_FIGURE.fullmatch(cell) is not None for cell in given) > len(given)


def say_columns(roles: Roles, used: set[int], context: Context) -> None:
    """Record which columns the load used and which it left."""
    runs = {column: each.name for each in roles.quantities for column in each.columns}
    for column, heading in enumerate(roles.header):
        if name := heading and runs.get(column, heading):
            context.columns[name] = column in used or context.columns.get(name, False)


def extras(roles: Roles, table: InputTable) -> dict[str, int]:
    """Return the columns that are kept under their own names, for grouping."""
    taken = {squashed(name) for name in table.columns}
    times = {column for role, column in roles.columns.items() if table.columns.get(role) is Kind.TIME}
    found: dict[str, tuple[str, int]] = {}
    for column, heading in enumerate(roles.header):
        if heading.strip() and squashed(heading) not in taken and column not in times:
            found.setdefault(heading.strip().lower(), (heading.strip(), column))
    return dict(found.values())

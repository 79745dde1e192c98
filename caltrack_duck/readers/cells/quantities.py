"""Chooses the columns of a table of usage that hold its energy."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import meanings, slots, temperature_headings
from caltrack_duck.readers.cells.labels import ENERGY_OF_POWER, FUEL_OF_UNIT, NOT_USAGE, VOLUMES, squashed, words
from caltrack_duck.readers.cells.meanings import DELIVERED, NET, RECEIVED, SKIPPED, WATER, Meaning, meaning_of

# With one of these, a heading such as Peak Hour or Export Status is about something other than an amount.
_NOT_AMOUNTS = {"date", "time", "timestamp", "hour", "week", "month", "period", "code", "status", "by", "at"}
_NOT_AMOUNTS |= {"degree", "payment", "payments", "credit", "credits", "limit"}


@dataclass(frozen=True)
class Quantity:
    """A column of energy, or a run of columns for the intervals of a day, and what its heading says."""

    column: int
    name: str
    meaning: Meaning
    slots: tuple["slots.Slot", ...] = ()
    is_named: bool = False  # by the user, or by our own name for it

    @property
    def columns(self) -> list[int]:
        return [slot.column for slot in self.slots] or [self.column]

    @property
    def fuel(self) -> str | None:
        return self.meaning.fuel or FUEL_OF_UNIT.get(self.meaning.unit or "")


def named(header: list[str], column: int, treat: Mapping[str, str]) -> Quantity:
    """Whatever its heading says of direction or tariff, it is the use. Its unit still counts."""
    meaning = replace(meaning_of(header[column], treat), direction=None, part="", is_understood=True)
    return Quantity(column, header[column], meaning, is_named=True)


def find(header: list[str], taken: Collection[int], treat: Mapping[str, str]) -> list[Quantity]:
    runs = [
        Quantity(run[0].column, f"{header[run[0].column]} to {header[run[-1].column]}", meaning_of(rest, treat), run)
        for rest, run in slots.runs(header).items()
    ]
    columns = [Quantity(at, name, meaning_of(name, treat)) for at, name in enumerate(header) if at not in taken]
    usable = [each for each in runs or columns if _is_usage(each.meaning)]
    found = usable if runs else [each for each in usable if _names_a_measure(each.meaning)]
    if not found and len(parts := [each for each in usable if each.meaning.part]) > 1:
        found = parts
    if not any(each.meaning.direction == RECEIVED for each in found) and any(each.meaning.unit for each in found):
        # Beside a column of kWh, a bare Net is as likely to be money.
        found = [each for each in found if each.name.lower() != NET or each.meaning.is_extra]
    best = [each for each in found if not any(_outranks(other, each) for other in found)]
    return [_completed(each, best) for each in best]


def _is_usage(meaning: Meaning) -> bool:
    is_other = meaning.unit in NOT_USAGE or meaning.fuel == WATER or meaning.direction == SKIPPED
    # An average of energy is a comparison. An average of power is what an interval has.
    is_average = meaning.is_mean and meaning.unit not in ENERGY_OF_POWER
    return meaning.is_understood and not (meaning.is_aside or is_other or is_average)


def _names_a_measure(meaning: Meaning) -> bool:
    return bool(meaning.unit or meaning.fuel or meaning.direction or meaning.names_use or meaning.may_be_dial)


def rank(unit: str | None) -> int:
    """Where the same use is given twice, a stated unit of energy beats power or a volume, which beat no unit."""
    return 0 if not isinstance(unit, str) else 1 if unit in VOLUMES or unit in ENERGY_OF_POWER else 2


def _standing(meaning: Meaning) -> tuple[bool, int, bool]:
    is_use = not meaning.is_dial and (meaning.names_use or bool(meaning.unit) or not meaning.may_be_dial)
    # Bare "Usage" beside "Demand (kW)" is the energy.
    unit = -1 if meaning.unit in ENERGY_OF_POWER else rank(meaning.unit)
    return is_use, unit, not meaning.may_be_dial


def _outranks(one: Quantity, other: Quantity) -> bool:
    if one.fuel and other.fuel and one.fuel != other.fuel:
        return False
    ours, theirs = _standing(one.meaning), _standing(other.meaning)
    if _channel(one) == _channel(other):
        return ours > theirs and (one.meaning.fuel == other.meaning.fuel or bool(one.fuel))
    is_imported = one.meaning.direction in (None, DELIVERED, NET)
    is_lesser = ours[0] > theirs[0] or (ours[0] and ours[1] > theirs[1] == -1)
    return is_imported and is_lesser and other.meaning.direction in (None, DELIVERED, NET)


def _channel(quantity: Quantity) -> tuple[str | None, str]:
    return quantity.meaning.direction, quantity.meaning.part


def _completed(quantity: Quantity, among: list[Quantity]) -> Quantity:
    """A heading such as Export may leave its fuel and its unit to the others."""
    said = quantity.meaning
    fuels = {each.meaning.fuel for each in among if quantity.fuel in (None, each.fuel)} - {None}
    fuel = said.fuel or (fuels.pop() if len(fuels) == 1 and said.direction else None)
    units = {each.meaning.unit for each in among if each.meaning.fuel in (said.fuel, fuel)} - {None}
    unit = said.unit or (units.pop() if len(units) == 1 else None)
    return replace(quantity, meaning=replace(said, fuel=fuel, unit=unit))


def check(quantities: list[Quantity], left: Mapping[str, bool], treat: Mapping[str, str]) -> None:
    """Refuse columns that could each be the use, and one that may add to it or take from it.

    `left` has the other headings, and whether each stands over numbers.
    """
    for one in quantities:
        if one.meaning.fuel == WATER or one.meaning.unit in NOT_USAGE:
            raise CaltrackError(why_none([one.name], treat))
        for other in quantities:
            is_one_fuel = one.fuel == other.fuel or not (one.fuel and other.fuel)
            if other != one and is_one_fuel and _channel(one) == _channel(other):
                raise CaltrackError(
                    f"Both {one.name} and {other.name} could hold the usage. Give --column value=NAME, "
                    f'or --treat "{one.name}=import" and the same for the other, to add them up.'
                )
    directions, parts = (
        {each.meaning.direction for each in quantities},
        {each.meaning.part for each in quantities} - {""},
    )
    is_whole = NET in directions or any(each.meaning.is_total for each in quantities)
    has_both_ways = {DELIVERED, RECEIVED} <= directions
    if is_whole or (has_both_ways and not parts) or any(each.is_named or each.slots for each in quantities):
        return
    for heading, has_numbers in left.items():
        meaning = meaning_of(heading, treat)
        if meaning.is_aside or meaning.is_mean:
            continue
        is_energy = _is_energy(meaning) or (meaning.names_use and meaning.direction in (RECEIVED, meanings.GENERATED))
        is_telling = is_energy and not (meaning.is_understood or has_both_ways)
        is_numbered = meaning.direction != SKIPPED and _stem(heading) in {_stem(each.name) for each in quantities}
        if is_telling or (has_numbers and (is_numbered or may_be_a_share(heading, meaning, parts))):
            verb = "holds" if is_energy else "may hold"
            raise CaltrackError(f"The column {heading} {verb} energy, and its part is unknown. {settle(heading)}")


def _stem(heading: str) -> str:
    return squashed(heading).rstrip("0123456789")


def _is_energy(meaning: Meaning) -> bool:
    return rank(meaning.unit) == 2 and meaning.unit not in NOT_USAGE


def may_be_a_share(heading: str, meaning: Meaning, parts: set[str]) -> bool:
    """Whether it names an export or a part of a tariff, which the columns that were taken would then lack."""
    is_other = meaning.unit in NOT_USAGE or meaning.unit in ENERGY_OF_POWER or meaning.fuel == WATER
    if is_other or meaning.direction == SKIPPED or _NOT_AMOUNTS & set(words(heading)):
        return False
    if _names_a_measure(meaning):
        return not meaning.is_understood and (meaning.direction == RECEIVED or bool(meaning.part))
    is_sibling = meaning.part in parts or bool(meaning.is_understood and meaning.part and parts)
    return is_sibling and not meaning.is_dial and not temperature_headings.role(heading)


def settle(label: str) -> str:
    return (
        f'Give --treat "{label}=import" to add it, =export to subtract it, or =skip to leave it out '
        f'(or treat."{label}" = "skip" under [usage] in caltrack.toml).'
    )


def why_none(header: list[str], treat: Mapping[str, str]) -> str:
    """Say why a column that looks like use was not taken for it."""
    said = {heading: meaning_of(heading, treat) for heading in header}
    if water := [heading for heading, meaning in said.items() if meaning.fuel == WATER]:
        return f"The column {water[0]} is water, which is not a fuel. Download the energy meter's readings."
    energy = [name for name, each in said.items() if _is_energy(each) and not each.is_aside]
    if len(energy) > 1:
        return f"{', '.join(energy)} all hold energy. Say what each is. {settle(energy[0])}"
    for heading, meaning in said.items():
        if meaning.unit and meaning.unit not in NOT_USAGE and not meaning.is_aside:
            return f'If {heading} is the use, give --column "value={heading}".'
    if reactive := [heading for heading, meaning in said.items() if meaning.unit in NOT_USAGE]:
        return f"The column {reactive[0]} is not real energy. Download the readings in kWh."
    return 'If several columns add up to the use, give --treat "NAME=import" for each.'

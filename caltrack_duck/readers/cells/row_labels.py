"""Finds the columns whose words say what each row's number is: its direction, unit, tariff or quality."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import islice

from caltrack_duck.readers.cells import labels
from caltrack_duck.readers.cells.labels import MISSING, UNIT_WORDS, bracketed_unit, squashed, words
from caltrack_duck.readers.cells.meanings import DELIVERED, GENERATED, NET, RECEIVED, SKIPPED, Meaning, meaning_of

_MOST_LABELS = 60
_CHANNELS = {"register", "channel", "suffix", "stream", "datastream"}
_DIRECTIONS = {"direction", "flow"}
_LABELS = _CHANNELS | _DIRECTIONS | {"type", "kind", "category", "description", "measure", "measurement", "tariff"}
_LABELS |= {"rate", "tou", "obis", "uom", "unit", "units", "commodity", "service"}
_QUALITIES = {"est", "estimate", "estimated", "estimation", "act", "actual", "quality", "status", "flag"}
_QUALITIES |= {"estimado", "method", "metodo", "método"}
_ESTIMATED = re.compile(r"(?<!not )\b(estim(at|ad|é)|substitu|stimat|geschat|geschätzt|ersatzwert)\w*", re.IGNORECASE)
_DIRECTION_CODES = {"d": DELIVERED, "del": DELIVERED, "r": RECEIVED, "rec": RECEIVED, "n": NET}
_DIRECTION_CODES |= {"1": DELIVERED, "19": RECEIVED, "4": NET}  # Green Button's
_DIRECTION_CODES |= {"in": DELIVERED, "out": RECEIVED, "i": DELIVERED}


def meanings(
    heading: str, cells: Collection[str], treat: Mapping[str, str], *, is_direction: bool = False
) -> dict[str, Meaning]:
    """Return the meaning of each of a column's distinct cells, or nothing if the column does not label its rows."""
    if len(cells) > _MOST_LABELS or meaning_of(heading, treat).direction == SKIPPED:
        return {}
    said = set(words(heading))
    is_direction = is_direction or "direction" in said
    found = {cell: _meaning(cell, said, treat, is_direction) for cell in cells if cell.lower() not in MISSING}
    understood = [meaning for meaning in found.values() if meaning.is_understood]
    if is_direction or any(meaning.is_extra for meaning in understood):
        return found
    if said & _LABELS:
        is_doubtful = any(meaning.direction == RECEIVED for meaning in found.values())
        is_doubtful |= any(map(bracketed_unit, found))
        return found if is_doubtful or any(meaning.is_telling for meaning in understood) else {}
    # Under any other heading, a word such as Solar may be only a name.
    is_plain = len(understood) == len(found) > 1 and not said & {"name", "notes", "note"}
    return found if is_plain and any(meaning.is_telling for meaning in understood) else {}


def _meaning(cell: str, heading: set[str], treat: Mapping[str, str], is_direction: bool) -> Meaning:
    meaning = meaning_of(cell, treat)
    if meaning.is_extra:
        return meaning
    if is_direction and cell.lower() in _DIRECTION_CODES:
        return Meaning(direction=_DIRECTION_CODES[cell.lower()])
    if is_direction and meaning.direction == GENERATED:
        return replace(meaning, direction=RECEIVED)
    if heading & _CHANNELS and (suffix := re.fullmatch(r"(?:.*#)?([EBQK]\d)", cell)):
        return suffix_meaning(suffix[1])
    # W alone is as likely to be winter or a weekday.
    return Meaning(is_understood=False) if len(cell) == 1 and not heading & {"unit", "units", "uom"} else meaning


def suffix_meaning(suffix: str) -> Meaning:
    """Australia's channels: E is energy to the customer, B energy from the customer, and N their net."""
    direction = {"E": DELIVERED, "B": RECEIVED, "N": NET}.get(suffix[:1].upper())
    return Meaning(direction=direction, part=suffix.upper()) if direction else Meaning(unit="kvarh")


def are_plain_units(cells: Collection[str]) -> bool:
    """Whether a column of units can be stored as it is. One that is not known gets a finding in a run."""
    units = {cell: meaning_of(cell, {}).unit for cell in cells}
    plain = set(UNIT_WORDS.values()) - {*labels.ENERGY_OF_POWER, *labels.NOT_USAGE}
    return all(squashed(cell) in UNIT_WORDS and unit in plain for cell, unit in units.items() if unit)


def may_mark_estimates(heading: str, cells: Collection[str], treat: Mapping[str, str]) -> bool:
    """The heading may say so, or any cell that is a word for an estimate and no more."""
    said = set(words(heading))
    is_flag = bool(said & _QUALITIES) or squashed(heading) in ("ae", "ea") or squashed(heading).endswith("status")
    has_word = any(_ESTIMATED.fullmatch(cell) or treat.get(cell) == "estimated" for cell in islice(cells, _MOST_LABELS))
    return (is_flag or has_word) and not said & {"cost", "charge", "bill", "price"}


def is_estimate(cell: str, heading: str, treat: Mapping[str, str]) -> bool:
    if re.match(r"(is ?_?)?est", heading, re.IGNORECASE) and cell.lower() in ("y", "yes", "true"):
        return True
    # Australia's flags for a substitute, final or not.
    is_flag = "quality" in heading.lower() and re.fullmatch(r"[ESF](\d\d)?", cell) is not None
    is_word = cell.lower() in ("e", "est", "est.") or _ESTIMATED.search(cell) is not None
    return is_flag or is_word or treat.get(cell) == "estimated"

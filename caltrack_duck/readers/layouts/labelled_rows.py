"""Gathers what is said of each row's number: by its heading, by labels in the row, and above its block."""

import re
from dataclasses import asdict

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import row_labels
from caltrack_duck.readers.cells.labels import NULLS, bracketed_unit, fits, fuel_in, unit_in, words
from caltrack_duck.readers.cells.meanings import RECEIVED, WATER, Meaning, meaning_of
from caltrack_duck.readers.cells.quantities import Quantity, settle
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.layouts.sections import Section

_TEXTS = ("unit", "fuel", "direction", "part")
_FLAGS = ("is_extra", "is_total", "is_dial", "may_be_dial", "is_mean")
_NOT_ENERGY = {"water", "waste", "trash", "disposed", "recycled", "composted", "sewer", "wastewater"}


def label_columns(section: Section, context: Context) -> dict[int, dict[str, Meaning]]:
    roles, treat = section.roles, context.options.treat
    columns = [*roles.left(), *(roles.columns[role] for role in ("direction", "service", "quality") if roles.has(role))]
    found = {
        column: row_labels.meanings(
            roles.header[column],
            section.cells[column].unique(),
            treat,
            is_direction=column == roles.columns.get("direction"),
        )
        for column in columns
    }
    return {column: meanings for column, meanings in found.items() if meanings}


def said(section: Section, quantity: Quantity, labels: dict[int, dict[str, Meaning]], context: Context) -> pd.DataFrame:
    """Return the columns that energy.readings describes, by line."""
    roles = section.roles
    columns = sorted({*labels, *(roles.columns[role] for role in ("unit", "fuel", "service") if roles.has(role))})
    cells = section.cells[columns].assign(block=section.blocks)
    kinds = cells.groupby(list(cells), sort=False).ngroup()
    described = [
        _describe(section, quantity, dict(zip(columns, row, strict=False)), row[-1], labels, context)
        for row in cells[~kinds.duplicated()].itertuples(index=False)
    ]
    frame = pd.DataFrame(described, columns=[*_TEXTS, *_FLAGS, "label", "doubt"], dtype=object)
    return frame.astype(dict.fromkeys(_FLAGS, bool)).take(kinds.to_numpy()).set_axis(cells.index)


def _describe(
    section: Section,
    quantity: Quantity,
    cells: dict[int, str],
    block: int,
    labels: dict[int, dict[str, Meaning]],
    context: Context,
) -> dict[str, object]:
    roles, options, above = section.roles, context.options, section.preambles[block]
    in_row = {column: labels[column][cell] for column, cell in cells.items() if cell in labels.get(column, {})}
    known = {cells[column]: meaning for column, meaning in in_row.items() if meaning.is_understood}
    unknown = [column for column, meaning in in_row.items() if not meaning.is_understood]
    for column in unknown:
        is_directed = any(meaning.direction for meaning in [quantity.meaning, *known.values()])
        if not is_directed and (column == roles.columns.get("direction") or in_row[column].direction == RECEIVED):
            raise CaltrackError(
                f"The direction {cells[column]!r} in {roles.header[column]} is not known. {settle(cells[column])}"
            )
    known |= {above.text: section.block_meanings[block]} if section.block_meanings[block].is_telling else {}
    # The user's word outranks the file's, and a plain direction outranks a word such as Solar.
    ranked = sorted(known.values(), key=lambda each: (not each.is_extra, each.direction not in ("delivered", RECEIVED)))
    labels_lead = len(roles.quantities) == 1 or any(each.direction == "skipped" for each in ranked)
    meanings = [*ranked, quantity.meaning] if labels_lead else [quantity.meaning, *ranked]
    merged: dict[str, object] = {
        name: next((said for each in meanings if (said := asdict(each)[name])), None) for name in _TEXTS
    }
    merged |= {name: any(asdict(each)[name] for each in meanings) for name in _FLAGS}
    labels_a_dial = any(each.is_dial and not each.part for each in ranked)
    merged["is_dial"] = quantity.meaning.is_dial or labels_a_dial or above.names_dials()
    merged["unit"] = merged["unit"] or next(filter(None, (bracketed_unit(cells[column]) for column in unknown)), None)
    doubts = [] if any(each.is_telling or each.names_use for each in ranked) else unknown
    names = [text for text, meaning in known.items() if meaning.is_telling] or [cells[column] for column in doubts]
    unit = _unit(section, quantity, cells, merged["unit"])
    if not unit and not options.unit and above.unknown_unit():
        raise CaltrackError(f"Its unit, {above.unknown_unit()}, is not known. {context.remedy('unit', 'kWh')}.")
    if roles.has("unit") and not merged["unit"] and cells[roles.columns["unit"]] not in NULLS:
        names.append(cells[roles.columns["unit"]])
    fuel = quantity.meaning.fuel or _fuel(section, cells, known) or merged["fuel"] or above.fuel()
    general = above.unit() or unit_in(options.unit or "")
    return merged | {
        "unit": unit or (general if fits(general, fuel) else None),
        "fuel": fuel or (None if options.fuel else above.title_fuel()),
        "direction": merged["direction"] or "",
        "part": " ".join(dict.fromkeys(each.part for each in meanings if each.part)),
        "label": " ".join([quantity.name] * (len(roles.quantities) > 1 or not names) + names[:1]),
        "doubt": roles.header[doubts[0]] if doubts else "",
    }


def _unit(section: Section, quantity: Quantity, cells: dict[int, str], named: object) -> object:
    roles = section.roles
    cell = cells[roles.columns["unit"]] if roles.has("unit") else ""
    if cell in NULLS:
        return named
    meaning = meaning_of(cell, {})
    unit = unit_in(cell) or (meaning.unit if meaning.is_understood else None) or cell
    if quantity.meaning.unit and unit != quantity.meaning.unit:
        column = roles.heading("unit")
        raise CaltrackError(f'{quantity.name} and {column} give different units. Give --treat "{column}=skip".')
    return unit


def _fuel(section: Section, cells: dict[int, str], known: dict[str, Meaning]) -> str | None:
    roles = section.roles
    if roles.has("fuel"):
        cell = cells[roles.columns["fuel"]]
        return fuel_in(cell) or cell or None
    if not roles.has("service"):
        return None
    cell = cells[roles.columns["service"]]
    # Portfolio Manager lists water and waste meters among those of energy.
    if _NOT_ENERGY & set(words(cell)):
        return WATER
    if not any(map(fuel_in, section["service"].unique())):
        return None
    is_channel = cell in known and not re.search("^electric - ", cell, re.IGNORECASE)
    return fuel_in(cell) or (
        "electricity" if is_channel and known[cell].direction else None if is_channel else cell or None
    )

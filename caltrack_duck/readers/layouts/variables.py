"""Reads covariates that have a column for each variable."""

import pandas as pd

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.cells import temperature_headings
from caltrack_duck.readers.cells.columns import flags, is_given, numbers
from caltrack_duck.readers.cells.headings import TEMPERATURES
from caltrack_duck.readers.cells.labels import KWH_IN
from caltrack_duck.readers.cells.meanings import SKIPPED, meaning_of
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.layouts import fields
from caltrack_duck.readers.layouts.sections import Section


def stacked(rows: pd.DataFrame, section: Section, context: Context) -> tuple[pd.DataFrame, set[int]]:
    """Return `rows` again for each column of numbers or of yes and no, named by its heading, and those columns."""
    found = {}
    for column in section.roles.left():
        heading = section.roles.header[column]
        if heading and _is_variable(heading, context) and (values := _values(section, column, context)) is not None:
            found[column] = rows.assign(name=heading, value=values).dropna(subset="value")
    if not found:
        raise CaltrackError(
            f"It has no column of numbers for a variable. {context.columns_seen()}"
            "Give a column for each variable, or the columns name and value."
        )
    return pd.concat(found.values()), set(found)


def _is_variable(heading: str, context: Context) -> bool:
    """One sheet often holds the use and the temperature too. A model that knew the use would find no savings."""
    meaning = meaning_of(heading, context.options.treat)
    is_use = (
        meaning.is_understood and (meaning.names_use or meaning.unit in (*KWH_IN, "therm")) and not meaning.is_extra
    )
    return not (is_use or meaning.direction == SKIPPED or temperature_headings.role(heading) in TEMPERATURES)


def _values(section: Section, column: int, context: Context) -> pd.Series | None:
    cells = section.cells[column]
    given = is_given(cells).sum()
    if numbers(cells, context, section.grid.separator).count() * 2 > given:
        return fields.number(section, column, context)
    answers = flags(cells).astype(float)
    return answers if given and answers.count() == given else None

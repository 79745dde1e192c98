"""Finds the header among a file's rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, dropwhile, islice, pairwise, zip_longest

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits, preamble
from caltrack_duck.readers.cells import headings
from caltrack_duck.readers.cells.headings import DEGREES, Roles
from caltrack_duck.readers.cells.labels import scale_in, squashed, unit_in
from caltrack_duck.readers.cells.meanings import meaning_of
from caltrack_duck.readers.context import Context, listed
from caltrack_duck.readers.files.grid import Grid, Row
from caltrack_duck.readers.preamble import Preamble


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    cells: list[str]
    roles: Roles
    above: list[list[str]]

    @cached_property
    def preamble(self) -> Preamble:
        return preamble.read(self.above)


def find_header(grids: list[Grid], context: Context) -> Header:
    found: list[Header] = []
    tried: list[Roles] = []
    for grid in grids:
        for header in _candidates(grid, context, is_likeliest=grid is grids[0]):
            if not headings.missing(header.roles, context):
                found.append(header)
                break
            tried.append(header.roles)
        if found and grid.sheet is None:
            break
    if not found:
        raise CaltrackError(headings.refusal(tried, context))
    named = [header for header in found if squashed(header.grid.sheet or "") == context.table.name]
    if len(found) > 1 and not named:
        sheets = [str(header.grid.sheet) for header in found]
        raise CaltrackError(
            f"Several sheets could hold {context.table.name}: {', '.join(sheets)}. {context.remedy('sheet', 'NAME')}."
        )
    header = (named or found)[0]
    corner, *groups = next(iter(header.above[-1:]), [""])
    if header.cells[0] and not corner and sum(group[:1].isalpha() for group in groups) > 1:
        context.warn(f"The groups above its headings were not used: {listed(groups)}. Check the columns that were.")
    return header


def _candidates(grid: Grid, context: Context, *, is_likeliest: bool) -> Iterator[Header]:
    options, above = context.options, [*grid.titles]
    rows = top_rows(grid, is_likeliest=is_likeliest, up_to=options.header_row)
    for (line, cells), (_, below) in pairwise(chain(rows, [(0, [])])):
        # The upper of two rows of headings may look like a whole header.
        is_upper = "" in cells[:1] + below[:1] and not all(unit_in(cell) or scale_in(cell) for cell in below if cell)
        if max(line, 1) == options.header_row or not (
            options.header_row or (is_upper and _grouped(cells, below, context))
        ):
            names = _grouped(above[-1], cells, context) if above else None
            roles = headings.assign(context.table, names or cells, options.columns, options.treat)
            yield Header(grid, line, cells, roles, above[:-1] if names else above)
        above = [*above, cells]


def _grouped(above: list[str], cells: list[str], context: Context) -> list[str] | None:
    """If the row above is one of groups, such as Electricity and Gas, put each before the amounts that it spans."""
    pairs = list(zip_longest(above, cells, fillvalue=""))
    corner, *groups = (group for group, _ in dropwhile(lambda pair: not any(pair), pairs))
    groups, own = list(filter(None, groups)), list(filter(None, cells))
    telling = [meaning for group in groups if (meaning := meaning_of(group, {})).is_telling]
    if len(groups) > 1:
        are_groups = (bool(telling) or len(set(own)) < len(own)) and not preamble.is_label(corner)
    else:
        are_groups = bool(telling) and telling[0].is_understood and not corner
    has_figures = any(group[0].isdigit() for group in groups) or any(re.match(r"[\d.,/-]+( |$)", name) for name in own)
    if not are_groups or has_figures or any(above[len(cells) :]) or context.table.name not in ("usage", "weather"):
        return None
    names = [name or group for group, name in pairs[: len(cells)]]
    others = {at for role, at in headings.assign(context.table, names, {}).columns.items() if role not in DEGREES}
    group = ""
    for at, (label, name) in enumerate(pairs[: len(cells)]):
        if (group := label or group) and name and at not in others:
            names[at] = f"{group}: {name}"
    return names


def top_rows(grid: Grid, *, is_likeliest: bool, up_to: int | None = None) -> Iterator[Row]:
    """Yield the rows that may be the header."""
    most = 1 if grid.has_header_first else up_to or limits.ROWS_ABOVE_HEADER + 1
    try:
        yield from islice(grid.filled_rows(), most)
    except CaltrackError:
        # Split at the wrong separator, sound quotes can look broken.
        if is_likeliest:
            raise

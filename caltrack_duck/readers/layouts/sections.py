"""Gathers the cells below a header, and below each later one."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import pandas as pd

from caltrack_duck.readers import preamble
from caltrack_duck.readers.cells import headings
from caltrack_duck.readers.cells.columns import each
from caltrack_duck.readers.cells.headings import Roles
from caltrack_duck.readers.cells.labels import scale_in, unit_in
from caltrack_duck.readers.cells.meanings import Meaning
from caltrack_duck.readers.context import Context
from caltrack_duck.readers.files.grid import Grid, Row, trimmed
from caltrack_duck.readers.layouts.header import Header
from caltrack_duck.readers.preamble import Preamble

_DIGIT = re.compile(r"\d")
_RULE = re.compile(r"`{3,}|={3,}|~{3,}|-{3,}")  # a line across the page, or the end of a Markdown block
_SAMPLE_CELLS = 200


@dataclass(frozen=True)
class Section:
    """The rows under one header, as trimmed text indexed by line, with columns numbered as in the header."""

    roles: Roles
    cells: pd.DataFrame
    grid: Grid
    blocks: pd.Series  # each line's place in the two lists below
    preambles: list[Preamble]
    block_meanings: list[Meaning]

    def __getitem__(self, role: str) -> pd.Series:
        return self.cells[self.roles.columns[role]]

    def sample(self, column: int) -> list[str]:
        return list(self.cells[column].unique()[:_SAMPLE_CELLS])

    def report(self, is_unread: pd.Series, cause: str, context: Context) -> None:
        rows = self.cells[is_unread]
        context.reject(rows.index, map((self.grid.separator or ",").join, rows.to_numpy()), cause)


@dataclass
class _Gathered:
    roles: Roles
    lines: list[int] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)  # row after row
    widths: list[int] = field(default_factory=list)
    blocks: list[int] = field(default_factory=list)


def sections(header: Header, context: Context) -> list[Section]:
    """Some downloads repeat the header, or change it, for each day or direction."""
    gatherer = _Gatherer(header, context)
    line = 0
    for line, cells in header.grid.rows():
        if line > header.line:
            gatherer.add(line, cells)
    gatherer.release_held()
    meanings = preamble.block_meanings(gatherer.preambles, context.options.treat)
    return [
        _section(rows, header.grid, gatherer.preambles, meanings, context, line) for rows in gatherer.found.values()
    ]


class _Gatherer:
    def __init__(self, header: Header, context: Context) -> None:
        self.current = _Gathered(header.roles)
        self.found = {_key(header.cells): self.current}
        self.preambles = [header.preamble]
        self._context, self._separator = context, header.grid.separator or ","
        self._shared: dict[str, str] = {}  # one copy of each text
        self._held: list[Row] = []  # rows with no time, which are in order only above a block
        self._dated = _dated_column(header.roles)

    def add(self, line: int, cells: list[str]) -> None:
        width = len(self.current.roles.header)
        is_plain = self._dated is not None and len(cells) == width and cells[self._dated][:1].isdigit()
        if not is_plain and self._set_aside(line, cells):
            return
        if self._held:
            said = preamble.read([list(map(trimmed, cells)) for _, cells in self._held])
            are_short = all(sum(map(bool, row)) < 3 for _, row in self._held)
            if are_short and said.starts_a_block(self._context.options.treat):
                self._start_block()
            self.release_held()
        self._keep(line, cells)

    def _keep(self, line: int, cells: list[str]) -> None:
        width = len(self.current.roles.header)
        self.current.lines.append(line)
        self.current.widths.append(len(cells))
        self.current.blocks.append(len(self.preambles) - 1)
        cells = cells if len(cells) == width else (cells + [""] * width)[:width]
        self.current.cells += map(self._shared.setdefault, cells, cells)

    def release_held(self) -> None:
        for line, cells in self._held:
            if any(map(trimmed, cells[1:])):
                self._keep(line, cells)
            else:
                self._context.reject([line], [self._separator.join(cells)], "the row has only one cell")
        self._held = []

    def _start_block(self) -> None:
        if self._held:
            titles = [list(map(trimmed, cells)) for _, cells in self._held]
            self.preambles.append(self.preambles[-1].followed_by(titles))
        self._held = []

    def _set_aside(self, line: int, cells: list[str]) -> bool:
        """Deal with a row that is blank, a title, a header or too long."""
        names, dated, context = list(map(trimmed, cells)), self._dated, self._context
        if not any(names) or _RULE.fullmatch("".join(names)) or (not self.current.lines and self._take_units(names)):
            return True
        is_title = not any(names[1:]) and (len(names) == 1 or not names[0][:1].isdigit())
        has_no_time = dated is not None and not _DIGIT.search("".join(names[dated : dated + 1]))
        if _key(names) not in self.found and has_no_time and not is_title:
            roles = headings.assign(context.table, names, context.options.columns, context.options.treat)
            if not headings.missing(roles, context):
                self.found[_key(names)] = _Gathered(roles)
        if _key(names) in self.found:
            # A row of data that lacks its time is no title.
            held, self._held = self._held, [row for row in self._held if _is_data(row[1], self.current.roles)]
            titles = [row for row in held if row not in self._held]
            self.release_held()
            self._held = titles
            self._start_block()
            self.current = self.found[_key(names)]
            self._dated = _dated_column(self.current.roles)
            return True
        is_labelled = not any(names[2:]) and not _DIGIT.search(names[0]) and preamble.is_label(names[0])
        is_long = any(names[len(self.current.roles.header) :])
        if dated is not None and (is_title or is_labelled or (has_no_time and not is_long)):
            self._held.append((line, cells))
            return True
        if is_long:
            context.reject([line], [self._separator.join(cells)], "the row has more cells than the header")
        return is_long

    def _take_units(self, names: list[str]) -> bool:
        """Read a row of units below the header."""
        roles = self.current.roles
        said = dict(enumerate(names))
        units = {each.column: unit for each in roles.quantities if (unit := unit_in(said.get(each.column, "")))}
        roles.quantities = [
            replace(each, meaning=replace(each.meaning, unit=units.get(each.column, each.meaning.unit)))
            for each in roles.quantities
        ]
        scaled = [at for role, at in roles.columns.items() if role in headings.DEGREES and scale_in(said.get(at, ""))]
        roles.header = [f"{name}: {names[at]}" if at in scaled else name for at, name in enumerate(roles.header)]
        has_no_id = roles.has(key := self._context.table.key) and not said.get(roles.columns[key])
        return bool(units or scaled) or (has_no_id and all(unit_in(name) for name in names if name))


def _key(header: list[str]) -> tuple[str, ...]:
    return tuple(header[: max((at + 1 for at, name in enumerate(header) if name), default=0)])


def _dated_column(roles: Roles) -> int | None:
    return next((at for role, at in roles.columns.items() if role in headings.DATED_ROLES), None)


def _is_data(cells: list[str], roles: Roles) -> bool:
    return len(cells) >= len(_key(roles.header)) and sum(map(bool, cells)) > 1 and not preamble.is_label(cells[0])


def _section(
    rows: _Gathered, grid: Grid, preambles: list[Preamble], meanings: list[Meaning], context: Context, last_line: int
) -> Section:
    """Return the section without its rows that are too long or cut short."""
    width, index = len(rows.roles.header), pd.Index(rows.lines, dtype=int)
    cells = {column: each(pd.Series(rows.cells[column::width], index, object), trimmed) for column in range(width)}
    frame, blocks = pd.DataFrame(cells, index, dtype=object), pd.Series(rows.blocks, index, int)
    section = Section(rows.roles, frame, grid, blocks, preambles, meanings)
    if not rows.lines:
        return section
    is_last = rows.lines[-1] == last_line
    widths, usual = pd.Series(rows.widths, index), Counter(rows.widths).most_common(1)[0][0]
    is_long = widths > max(width, usual)
    section.report(is_long, "the row has more cells than the header", context)
    is_cut = (widths < usual) & (index == index[-1]) & (is_last and grid.is_cut)
    section.report(is_cut, "the file ends in the middle of this row", context)
    telling = rows.roles.used() - {rows.roles.columns.get("quality")}
    if is_last and grid.is_cut and rows.widths[-1] - 1 in telling and not is_cut.any():
        context.unfinished_cell = rows.cells[-width:][min(rows.widths[-1], width) - 1]
    return replace(section, cells=section.cells[~is_long & ~is_cut], blocks=section.blocks[~is_long & ~is_cut])

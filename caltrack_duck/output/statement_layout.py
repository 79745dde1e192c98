"""Chooses a statement's type size and charts, so that it prints on one page without a script to measure it."""

import math
from dataclasses import dataclass

from caltrack_duck.display.blocks import Block, Bullets, Outcome, Section, Table

# In CSS pixels: what both A4 and US Letter have inside the margins of statement.css, and a chart's titles and axes.
_PAGE_WIDTH, _PAGE_HEIGHT, _CHART_FRAME, _LEGEND = 700, 960, 76, 34
# In ems: a character of a wide typeface, a line, and the column of labels.
_CHARACTER, _LINE, _LABELS = 0.56, 1.35, 8
_HEADER_AND_FOOTER_LINES, _FUEL_HEADING_LINES, _SECTION_LINES = 8, 4.8, 0.3
# The customer's words are this much larger than the evidence.
_OPENING = 1.2


@dataclass(frozen=True)
class Layout:
    font_px: float
    chart_height: int = 0  # of each fuel's pair of charts of its savings, if there is room for them
    charts: tuple[str, ...] = ()  # of each fuel's evidence, two to a row


_PAIR = ("timeline", "signature")
_ROOMIEST_FIRST = (
    *(Layout(11.5, 130, _PAIR), Layout(10.5, 100, _PAIR)),
    *(Layout(10.5, 100), Layout(9.5, 70), Layout(8.5, 55)),
    *map(Layout, (9.5, 8.5, 7.5, 7)),
)


def choose(fuels: list[tuple[str, list[Section]]], outcomes: list[Outcome]) -> Layout:
    """Each fuel has an opening paragraph and sections. If nothing fits, the smallest type runs on to a second page."""
    parts = [*((outcome.text, list[Section]()) for outcome in outcomes), *fuels]
    fitting = (layout for layout in _ROOMIEST_FIRST if _height(layout, parts, len(fuels)) <= _PAGE_HEIGHT)
    return next(fitting, _ROOMIEST_FIRST[-1])


def _height(layout: Layout, parts: list[tuple[str, list[Section]]], fuels: int) -> float:
    ems = _PAGE_WIDTH / layout.font_px
    lines: float = _HEADER_AND_FOOTER_LINES
    for opening, sections in parts:
        lines += _FUEL_HEADING_LINES + _OPENING * _lines(opening, ems / _OPENING)
        for section in sections:
            lines += _SECTION_LINES + sum(_lines(block, ems - _LABELS) for block in section.blocks)
    row = layout.chart_height + _CHART_FRAME
    charts = (row - _LEGEND if layout.chart_height else 0) + len(layout.charts) / 2 * row
    return lines * _LINE * layout.font_px + fuels * charts


def _lines(block: Block, ems: float) -> float:
    if isinstance(block, str):
        return math.ceil(len(block) * _CHARACTER / ems) + 0.1
    if isinstance(block, Table):
        return len(block.rows) + 1
    return sum(_lines(text, ems) for text in (block.items if isinstance(block, Bullets) else block.lines))

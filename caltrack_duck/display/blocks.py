"""The parts that a site's story is made of. The terminal and the report each lay them out in their own way."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]
    right: tuple[int, ...] = ()  # the columns that hold numbers


@dataclass(frozen=True)
class Formula:
    lines: list[str]


@dataclass(frozen=True)
class Bullets:
    items: list[str]


Block = str | Table | Formula | Bullets


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Outcome:
    """What is said of a whole site, before any of its meters."""

    title: str
    headline: str
    text: str

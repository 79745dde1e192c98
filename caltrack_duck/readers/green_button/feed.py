"""Streams a feed into its entries, and follows their links. No tree is built: a reading is kept as five numbers."""

import math
import re
from array import array
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.readers.files.decoding import TextFile

START = re.compile(r"(?s)(?=<).*?(<(\w+:)?(feed|entry)[\s/>]|naesb\.org/espi|<!ENTITY)")
READING_FIELDS = ["line", "start", "duration", "value", "quality"]
# Estimated from a reference day, interpolated, and projected.
ESTIMATED_QUALITIES = (8, 9, 12)

_RESOURCES = {"UsagePoint", "MeterReading", "ReadingType", "IntervalBlock"}
# A reading type that gives one of these as other than 0 is for a part of a tariff.
TIERS = ("tou", "consumptionTier", "cpp")
_MEANING = ("uom", "powerOfTenMultiplier", "flowDirection", "accumulationBehaviour", "commodity", "kind", *TIERS)


@dataclass
class Entry:
    resource: str = ""
    links: dict[str, set[str]] = field(default_factory=lambda: {"self": set(), "up": set(), "related": set()})
    fields: dict[str, str] = field(default_factory=dict)
    readings: "array[float]" = field(default_factory=lambda: array("d"))  # READING_FIELDS, over and over


def entries(file: TextFile) -> list[Entry]:
    # The text is decoded already, whatever its declaration says.
    parser = expat.ParserCreate("utf-8")
    handler = _Handler(parser)
    fed = 0
    try:
        for block in file.blocks():
            parser.Parse(content := (block if fed else block.lstrip()).encode())
            fed += len(content)
            if fed - parser.CurrentByteIndex > limits.LINE_CHARACTERS:
                _refuse_long_text()
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise CaltrackError(f"The XML is cut short or damaged ({error}). Download it again.") from None
    return handler.entries


def _refuse_long_text() -> NoReturn:
    raise CaltrackError(f"The XML has a tag or a text over the limit of {limits.LINE_CHARACTERS:,} characters.")


def _refuse_entity(*_: object) -> NoReturn:
    raise CaltrackError("The XML declares a document type or entities, which Green Button never does. It was not read.")


class _Handler:
    def __init__(self, parser: expat.XMLParserType) -> None:
        self.entries: list[Entry] = []
        self._parser, self._entry, self._depth, self._text = parser, Entry(), 0, ""
        self._reading: dict[str, float] | None = None
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self._add_text, _refuse_entity

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name, self._text = tag.rpartition(":")[2], ""
        self._depth += 1
        if self._depth > limits.XML_DEPTH:
            raise CaltrackError(f"The XML is nested over {limits.XML_DEPTH} deep, the limit. It is not Green Button.")
        if name == "IntervalReading":
            self._reading = {"line": self._parser.CurrentLineNumber}
        elif name == "entry":
            self._entry = Entry()
        elif name == "link" and attributes.get("rel") in self._entry.links and attributes.get("href"):
            self._entry.links[attributes["rel"]].add(attributes["href"].strip().rstrip("/"))
        elif name in _RESOURCES and not self._entry.resource:
            self._entry.resource = name
            self.entries.append(self._entry)

    def _add_text(self, text: str) -> None:
        self._text += text
        if len(self._text) > limits.LINE_CHARACTERS:
            _refuse_long_text()

    def _end(self, tag: str) -> None:
        name, text, self._text = tag.rpartition(":")[2], self._text.strip(), ""
        self._depth -= 1
        if self._reading is None:
            if text:
                self._entry.fields.setdefault(name, text)
        elif name == "IntervalReading":
            self._entry.readings.extend([self._reading.get(each, math.nan) for each in READING_FIELDS])
            self._reading = None
        # A reading may have several qualities.
        elif name in READING_FIELDS and not (name == "quality" and self._reading.get(name) in ESTIMATED_QUALITIES):
            self._reading[name] = number(text)


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


@dataclass
class Channel:
    point: Entry
    reading_type: Entry
    blocks: list[Entry] = field(default_factory=list)


def channels(entries: list[Entry]) -> list[Channel]:
    points, meter_readings, reading_types = (
        _Index([entry for entry in entries if entry.resource == resource])
        for resource in ("UsagePoint", "MeterReading", "ReadingType")
    )
    found: dict[tuple[int, int], Channel] = {}
    nothing = Entry()
    for block in (entry for entry in entries if entry.readings):
        meter_reading = meter_readings.linked(block) or nothing
        reading_type = reading_types.linked(meter_reading) or reading_types.linked(block)
        point = points.linked(meter_reading) or points.linked(block)
        if (reading_type is None and reading_types.entries) or (point is None and points.entries):
            raise CaltrackError(
                f"The readings from line {block.readings[0]:.0f} are not linked to one reading type and one usage "
                "point, so their unit or meter is unknown. Download one meter at a time, or as CSV."
            )
        channel = Channel(point or nothing, reading_type or nothing)
        found.setdefault((id(point), id(reading_type)), channel).blocks.append(block)
    return list(found.values())


class _Index:
    """Utilities link in different ways: by `related` in either direction, or by one address lying below another."""

    def __init__(self, entries: list[Entry]) -> None:
        # Some feeds repeat an entry before each block.
        distinct = {
            (frozenset(entry.links["self"]) or id(entry), *map(entry.fields.get, _MEANING)): entry for entry in entries
        }
        self.entries = list(distinct.values())
        self._by_link: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in self.entries:
            for relation, addresses in entry.links.items():
                for address in addresses:
                    self._by_link[relation, address].append(entry)

    def linked(self, entry: Entry) -> Entry | None:
        if len(self.entries) == 1:
            return self.entries[0]
        own = entry.links["self"]
        above = {address[:end] for address in own for end, letter in enumerate(address[:2000]) if letter == "/"}
        for relation, addresses in (
            ("self", entry.links["related"]),
            ("related", own),
            ("self", above),
            ("related", entry.links["up"] | above),
            ("up", own),
        ):
            matches = {id(each): each for address in addresses for each in self._by_link.get((relation, address), [])}
            if len(matches) == 1:
                return matches.popitem()[1]
        return None

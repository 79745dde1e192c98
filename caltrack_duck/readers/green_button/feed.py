"""Streams a feed into its entries. No tree is built: a reading is kept as five numbers."""

import math
import re
from array import array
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

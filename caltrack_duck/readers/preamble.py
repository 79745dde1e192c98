"""What the lines above a header say about the rows below it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from caltrack_duck.readers.cells import labels
from caltrack_duck.readers.cells.labels import MULTIPLES, UNIT_WORDS, scale_in, squashed, words
from caltrack_duck.readers.cells.meanings import GENERATED, WATER, Meaning, meaning_of
from caltrack_duck.readers.cells.temperature_headings import names_tenths
from caltrack_duck.readers.cells.zones import Clock, clock_in
from caltrack_duck.readers.context import Context

_LABELS = {
    "account": "accountnumber account accountno accountid",
    "station": "stationid locationid climateidentifier",
    "meter": "meternumber meter meterid meterno meterserialnumber",
    "fuel": "resource typeofreadings fuel fueltype commodity servicetype service utilitytype metertype",
    "unit": "uom unit units unitofmeasure unitofmeasurement usageunit energyunit einheit eenheid unite unité",
    "scale": "temperatureunits temperatureunit units unit",
    "channel": "direction flowdirection flow channel register type readingtype datatype measurement",
    "multiplier": "multiplier metermultiplier meterconstant",
    "total": "totalusage",
    "zone": "timezone tz utcoffset",
    "offset": "utcoffsetseconds",
}
_ABOUT_TIMES = {"time", "times", "timestamps", "timestamp", "timezone", "dates"}
_ABOUT_THE_DOWNLOAD = {"generated", "created", "exported", "downloaded", "printed", "run", "updated", "on"}
# With one of these, or a figure before it, a unit belongs to some other number.
_OTHER_FIGURES = {"total", "peak", "max", "maximum", "price", "rate", "cost", "per", "capacity", "size", "$"}
_ENDS_WITH_CLOCK = re.compile(r"\bin ([A-Z]{3,4})\W*$")
_TITLE_WORDS = re.compile(
    r"\b(report|data|history|download|details?|detailed|summary|information|readings|billing|bills?|my|your|for|from"
    r"|to|csv|file|all|values|are|\d+)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Preamble:
    labelled: Mapping[str, str] = field(default_factory=dict)  # such as accountnumber, from "Account Number,123"
    titles: tuple[str, ...] = ()
    text: str = ""  # its last line
    earlier: "Preamble | None" = None  # the file's first, which holds where a block's own is silent

    def said(self, what: str) -> str:
        return next((self.labelled[label] for label in _LABELS[what].split() if self.labelled.get(label)), "")

    def followed_by(self, lines: list[list[str]]) -> "Preamble":
        later = read(lines)
        lasting = {label: value for label, value in self.labelled.items() if label not in _LABELS["channel"].split()}
        return replace(later, labelled={**lasting, **later.labelled}, earlier=self.earlier or self)

    def starts_a_block(self, treat: Mapping[str, str]) -> bool:
        """Whether these lines change what the rows after them are, even with no new header."""
        is_labelled = any(self.said(what) for what in ("meter", "account")) or self.channel(treat).is_telling
        return is_labelled or any(each.is_telling and not each.is_total for each in self._title_meanings(treat))

    def is_silent(self, treat: Mapping[str, str]) -> bool:
        """Whether the rows below mean the same without these lines."""
        said = [self.unit(), self.unknown_unit(), self.scale(), self.fuel(), self.title_fuel(), self.names_dials()]
        said += [self.said("multiplier"), self.said("total"), self.clock() is not None]
        said += [any(map(names_tenths, self.titles))]
        return not any(said) and not block_meanings([self], treat)[0].is_telling

    def tell(self, context: Context) -> None:
        context.account = self.said("station" if context.table.key == "station_id" else "account") or None
        context.mentioned_fuels |= {fuel for title in self.titles for fuel in mentioned_fuels(title)}

    def unit(self) -> str | None:
        if MULTIPLES & set(words(self.said("unit"))):
            return None
        if named := meaning_of(self.said("unit"), {}).unit or self.channel({}).unit:
            return named
        found = {unit for title in self.titles for unit in _stated_units(title)}
        return found.pop() if len(found) == 1 else self.earlier.unit() if self.earlier else None

    def unknown_unit(self) -> str:
        """Unit 4B is a flat."""
        multiples = (pair for title in self.titles for pair in pairwise(words(title)) if pair[0] in MULTIPLES)
        said = self.said("unit") or next((" ".join(pair) for pair in multiples if pair[1] in UNIT_WORDS), "")
        return said if len(said) > 1 and not re.search(r"\d", said) and not self.unit() else ""

    def scale(self) -> str | None:
        named = (" ".join(re.findall(r"°[CF]|Celsius|Fahrenheit", title)) for title in self.titles)
        found = set(filter(None, map(scale_in, named)))
        if self.labelled.get("source") == "NSRDB":
            found.add("temperature_c")
        return scale_in(self.said("scale")) or (found.pop() if len(found) == 1 else None)

    def legend(self, heading: str) -> str:
        """Return what a line such as "T = temperature (in 0.1 °C)" says of a column."""
        start = re.compile(rf"\W*{re.escape(heading)}[\s:=]+(.*)")
        return next((match[1] for title in self.titles if (match := start.match(title))), "")

    def is_in_tenths(self, heading: str) -> bool:
        """The heading may say so, or its legend, or a title about temperatures that is no column's legend."""
        titles = [title for title in self.titles if re.match(r"\W*(all )?temperatures?\b", title, re.IGNORECASE)]
        return any(map(names_tenths, [heading, self.legend(heading), *titles]))

    def fuel(self) -> str | None:
        return labels.fuel_in(self.said("fuel")) or meaning_of(self.said("fuel"), {}).fuel

    def title_fuel(self) -> str | None:
        """Only a title with no other names in it counts: British Gas sells electricity too."""
        found = {meaning.fuel for meaning in self._title_meanings({}) if meaning.fuel}
        return found.pop() if len(found) == 1 else self.earlier.title_fuel() if self.earlier else None

    def channel(self, treat: Mapping[str, str]) -> Meaning:
        meaning = meaning_of(self.said("channel"), treat)
        return meaning if meaning.is_understood else Meaning()

    def title_channel(self, treat: Mapping[str, str]) -> Meaning:
        meanings = [meaning for meaning in self._title_meanings(treat) if meaning.direction or meaning.part]
        return meanings[-1] if meanings else Meaning()

    def names_dials(self) -> bool:
        """A title such as "Meter Reading Information" stands over use as often as over dials."""
        titles = [meaning for meaning in self._title_meanings({}) if not meaning.may_be_dial]
        return any(meaning.is_dial for meaning in [self.channel({}), *titles])

    def clock(self) -> Clock | None:
        if re.fullmatch(r"[+-]?\d{1,5}", self.said("offset")):
            return Clock(int(self.said("offset")))
        if zone := self.said("zone"):
            return clock_in(f"+{zone}" if zone[0].isdigit() else zone)
        for title in self.titles:
            said = set(words(title))
            # A clock beside a date is only that date's, unless the line gives the rows' span "in UTC".
            span = _ENDS_WITH_CLOCK.search(title)
            named = span[1] if span else "" if re.search(r"\d{4}", title) else title
            if said & _ABOUT_TIMES and not said & _ABOUT_THE_DOWNLOAD and (clock := clock_in(named)) is not None:
                return clock
        return None

    def _title_meanings(self, treat: Mapping[str, str]) -> list[Meaning]:
        both = ((meaning_of(title, treat), meaning_of(_TITLE_WORDS.sub(" ", title), treat)) for title in self.titles)
        meanings = (whole if whole.is_understood else bare for whole, bare in both)
        return [meaning for meaning in meanings if meaning.is_understood]


def read(lines: list[list[str]]) -> Preamble:
    filled = [cells for cells in lines if any(cells)]
    pairs = [pair for cells, below in zip(filled, [*filled[1:], []], strict=False) for pair in _pairs(cells, below)]
    labelled: dict[str, str] = {}
    for label, value in pairs:
        labelled.setdefault(squashed(label), value.strip())
    texts = [" ".join(filter(None, cells)) for cells in filled]
    # A name or an address may hold any word.
    private = re.compile(r"(?i)\W*(name|address|customer|account|disclaimer|(for )?location|service address)\b")
    return Preamble(labelled, tuple(text for text in texts if not private.match(text)), texts[-1] if texts else "")


def is_label(cell: str) -> bool:
    return any(squashed(cell) in labels.split() for labels in _LABELS.values())


def block_meanings(preambles: list[Preamble], treat: Mapping[str, str]) -> list[Meaning]:
    """A title such as "Electricity export" gives a direction only where another block's title gives another."""
    titled = [each.title_channel(treat) for each in preambles]
    differ = len({(each.direction, each.part) for each in titled}) > 1
    titled = [title if differ or title.direction == GENERATED else Meaning() for title in titled]
    channels = [each.channel(treat) for each in preambles]
    return [channel if channel.is_telling else title for channel, title in zip(channels, titled, strict=True)]


def _pairs(cells: list[str], below: list[str]) -> Iterator[tuple[str, str]]:
    given = [cell for cell in cells if cell]
    is_header = len(given) > 2 and not any(re.fullmatch(r"[\d.+-]+", cell) or ":" in cell for cell in given)
    if is_header and sum(map(bool, below)) > 2:
        yield from zip(cells, below, strict=False)
        return
    for cell, following in zip(given, [*given[1:], ""], strict=True):
        label, *value = re.split("[:=]", cell, maxsplit=1)
        if value and value[0].strip():
            yield label, value[0]
        elif value or cell is given[0]:
            yield label, following


def _stated_units(title: str) -> set[str]:
    said = words(title)
    if _OTHER_FIGURES & set(said):
        return set()
    named = [word for before, word in pairwise(["", *said]) if not before.isdigit() and before not in MULTIPLES]
    # A word as short as W or kg needs a bracket or an "in" before it.
    clear = {"wh", *(word.lower() for word in re.findall(r"(?:\(|\bin )(\w+)", title))}
    return {UNIT_WORDS[word] for word in named if word in UNIT_WORDS and (len(word) > 2 or word in clear)}


def mentioned_fuels(text: str) -> set[str]:
    """A water heater, a heat pump's hot water and the like may well be electric."""
    said = words(text)
    fuels = {labels.FUEL_WORDS[word] for word in said if word in labels.FUEL_WORDS} & {"gas", "electricity"}
    return fuels | ({WATER} if WATER in said and not {"heater", "heating"} & set(said) else set())

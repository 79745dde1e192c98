"""Says what a heading, a title or a row's label means for the numbers under or beside it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from caltrack_duck.readers.cells.labels import FUEL_WORDS, NOT_USAGE, UNIT_WORDS, VOLUMES, is_called, squashed, words

DELIVERED, RECEIVED, NET, GENERATED, SKIPPED = "delivered", "received", "net", "generated", "skipped"
WATER = "water"

_PHRASES = {
    r"\b((received|delivered|drawn|purchased) )?from (the )?(grid|utility)\b|\bdelivered to customer\b": "import",
    r"\b((received|delivered|fed) )?(in)?to (the )?(grid|utility)\b|\b(received )?from customer\b": "export",
    r"\bfeed ?in\b|\bsent out\b|\bbuy ?back\b|\b(surplus|excess) ?generation\b": "export",
    # The registers' codes in IEC 62056.
    r"\b1 8 ([1-4])\b": r"import register tier\1",
    r"\b2 8 ([1-4])\b": r"export register tier\1",
    r"\b1 8 0\b": "import register",
    r"\b2 8 0\b": "export register",
    r"\b(controlled ?load|dedicated circuit|cl)(?: ?(\d))?\b": r"circuit\2",
    r"\b(tier|rate|tariff?|phase|band|block|tou) ?(\d|[a-c])\b": r"tier\2",
    r"\b24 ?(h|hr|hour)\b": "daily",
    r"\bgeneralusage\b": "general usage",
    r"\b(hh )?per half hour\b|\bhh\b|\bhalf hour(ly)?\b|\b\d+ min(ute)?s?\b": "interval",
    r"\bmeter read(ing)?s?\b": "register reading",
}
_DIRECTIONS = {
    word: direction
    for direction, spellings in {
        DELIVERED: "delivered import imports imported forward fwd offtake inflow purchased bought withdrawal bezug "
        "netzbezug afname levering soutirage prelievo",
        RECEIVED: "received export exports exported sent reverse rev injection injected outflow returned sold "
        "surplus einspeisung teruglevering injectie immissione",
        NET: "net",
        GENERATED: "generation generated solar pv production produced erzeugung",
    }.items()
    for word in spellings.split()
}
TREATED = {"import": DELIVERED, "export": RECEIVED, "net": NET, "skip": SKIPPED}


def _set(spellings: str) -> frozenset[str]:
    return frozenset(spellings.split())


_USE = _set("usage use used consumption consumed energy value quantity volume verbrauch verbruik consommation consumo")
_DIAL = _set("register cumulative accumulated dial counter totalizer odometer index zählerstand meterstand")
_READING = _set("reading read")
_PARTS = re.compile(
    r"(on|off|mid|superoff|semi)?peak|on|off|mid|super|semi|partial|part|critical|shoulder|(day|night)(time)?|overnight"
    r"|evening|week(day|end)|summer|winter|high|low|normal|standard|economy|anytime|general|dag|nacht|dal|piek|normaal"
    r"|ht|nt|hp|hc|[tfl][1-4]|tier\w|circuit\d?"
)
_FILLER = _set(
    "total monthly daily hourly interval real active in of en grid natural district fuel metered meter billed "
    "purchase power demand load mean average avg profile amount rate tariff site"
)
# A column with one of these is about money, a rate or a comparison, whatever unit it names.
_ASIDE = _set(
    "cost costs charge charges price $ € £ % per max maximum min minimum factor budget forecast predicted expected "
    "previous prior last year baseline co2 carbon emissions green offsite neighbors neighbours id number type flag "
    "quality"
)


@dataclass(frozen=True)
class Meaning:
    unit: str | None = None
    fuel: str | None = None
    direction: str | None = None  # None where only use is spoken of
    part: str = ""  # of a tariff, such as "off peak"
    is_extra: bool = False  # a part that comes on top of the rest, as a separate circuit does
    is_total: bool = False
    is_dial: bool = False
    may_be_dial: bool = False  # "reading" is said of both dials and use
    is_mean: bool = False
    names_use: bool = False
    is_aside: bool = False
    is_understood: bool = True

    @property
    def is_telling(self) -> bool:
        """Whether it would change how a number is taken."""
        return bool(self.direction or self.part or self.unit or self.fuel or self.is_dial)


def meaning_of(text: str, treat: Mapping[str, str]) -> Meaning:
    """`treat` is the user's word on it, which outranks ours."""
    meaning = _meaning(text[:200])
    said = next((TREATED.get(how) for label, how in treat.items() if is_called(text, label)), None)
    if said is None:
        return meaning
    fuel, part = None if meaning.fuel == WATER else meaning.fuel, "" if said == NET else squashed(text)
    return replace(meaning, fuel=fuel, direction=said, part=part, is_extra=True, is_aside=False, is_understood=True)


@lru_cache(4096)
def _meaning(text: str) -> Meaning:
    spelt = " ".join(words(re.sub(r"\b[AP]\+", " import ", re.sub(r"\b[AP]-(?!\w)", " export ", text))))
    for phrase, word in _PHRASES.items():
        spelt = re.sub(phrase, word, spelt)
    said = spelt.split()
    units, fuels, directions = (
        {meanings[word] for word in said if word in meanings} for meanings in (UNIT_WORDS, FUEL_WORDS, _DIRECTIONS)
    )
    units = set(sorted(units & NOT_USAGE)[:1]) or units
    if WATER in said and units <= VOLUMES:
        fuels, said = {WATER}, [word for word in said if word != WATER]
    if RECEIVED in directions:
        directions.discard(GENERATED)  # as in "solar export"
    if directions == {NET, DELIVERED}:
        directions = {NET}
    parts = [word for word in said if _PARTS.fullmatch(word)]
    known = {*UNIT_WORDS, *FUEL_WORDS, *_DIRECTIONS, *_USE, *_DIAL, *_READING, *_FILLER, *parts}
    is_peak_demand = "peak" in "".join(parts) and bool({"demand", "power", "kw", "mw", "w"} & set(said))
    return Meaning(
        unit=_only(units),
        fuel=_only(fuels),
        direction=_only(directions),
        part=" ".join(parts),
        is_extra=any(part.startswith("circuit") for part in parts),
        is_total="total" in said,
        is_dial=not _DIAL.isdisjoint(said),
        may_be_dial=not _READING.isdisjoint(said),
        is_mean=bool({"mean", "average", "avg"} & set(said)),
        names_use=not _USE.isdisjoint(said),
        is_aside=is_peak_demand or not _ASIDE.isdisjoint(said),
        is_understood=known.issuperset(said) and max(map(len, (units, fuels, directions))) <= 1,
    )


def _only(found: set[str]) -> str | None:
    return next(iter(found)) if len(found) == 1 else None

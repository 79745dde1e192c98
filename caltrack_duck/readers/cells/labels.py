"""Finds the units and fuels that headings and cells name."""

import re
import unicodedata
from functools import lru_cache

_UNITS = {
    "kWh": "kwh kwhs",
    "Wh": "wh",
    "MWh": "mwh",
    "GWh": "gwh",
    "MJ": "mj",
    "GJ": "gj",
    "Btu": "btu btus",
    "kBtu": "kbtu kbtus",
    "MMBtu": "mmbtu",
    "therm": "therm therms thm",
    "dekatherm": "dth dekatherm dekatherms",
    "tonhour": "tonhours",
    "cf": "cf ft3",
    "ccf": "ccf hcf",
    "mcf": "mcf kcf",
    "mmcf": "mmcf",
    "m3": "m3 sm3 nm3",
    "kcm": "kcm",
    "gallon": "gal gallon gallons",
    "ukgallon": "ukgallon",
    "kgal": "kgal",
    "liters": "liter liters litre litres",
    "lb": "lb lbs pounds",
    "klb": "klb klbs",
    "mmlb": "mmlb",
    "kg": "kg kilogram kilograms",
    "W": "w watt watts",
    "kW": "kw kilowatt kilowatts",
    "MW": "mw megawatt megawatts",
    "kvarh": "kvarh varh mvarh kvar var mvar reactive",
    "kVAh": "kvah vah mvah kva va mva apparent",
    "V": "volt volts voltage",
}
UNIT_WORDS = {word: unit for unit, spellings in _UNITS.items() for word in spellings.split()}
GAS_VOLUMES = {"cf", "ccf", "mcf", "mmcf", "m3", "kcm"}
# These and weights become energy only through a therm factor.
VOLUMES = GAS_VOLUMES | {"gallon", "ukgallon", "kgal", "liters", "lb", "klb", "mmlb", "kg"}
ENERGY_OF_POWER = {"W": "Wh", "kW": "kWh", "MW": "MWh"}
NOT_USAGE = {"kvarh", "kVAh", "V"}
KWH_IN = {"Wh": 1e-3, "kWh": 1.0, "MWh": 1e3, "GWh": 1e6}
FUEL_OF_UNIT = dict.fromkeys([*KWH_IN, *ENERGY_OF_POWER], "electricity")
FUEL_OF_UNIT |= dict.fromkeys(["therm", "dekatherm", *GAS_VOLUMES], "gas")
FUEL_WORDS = {fuel: fuel for fuel in ("electricity", "gas", "steam", "propane", "oil")}
FUEL_WORDS |= dict.fromkeys(["electric", "electrical", "elec", "strom", "stroom", "elektriciteit"], "electricity")
FUEL_WORDS |= {"diesel": "oil", "kerosene": "oil", "chilledwater": "chilled_water", "hotwater": "hot_water"}
SCALE_WORDS = dict.fromkeys(["f", "degf", "fahrenheit", "tempf", "tmpf"], "temperature_f")
SCALE_WORDS |= dict.fromkeys(["c", "degc", "celsius", "centigrade", "tempc", "tmpc"], "temperature_c")
MISSING = {"", "null", "nan", "na", "n/a", "#n/a", "none", "nat", "<na>", "-", "--", "not available", "\\n"}
# What R, databases and Python write for no value. In a column of text, nothing else is taken for missing.
NULLS = {"", "NA", "N/A", "NULL", "null", "None", "\\N"}
TRUE_WORDS = {"true", "t", "yes", "y", "1", "1.0", "x", "e", "est", "estimate", "estimated"}
FALSE_WORDS = {"false", "f", "no", "n", "0", "0.0", "a", "act", "actual"}

MULTIPLES = {"hundred", "thousand", "million"}

_PHRASES = {
    r"\b(hundred|thousand|million)s( of)?\b": r"\1",
    r"\bk wh\b|\bkw h(rs?)?\b|\bkwhrs?\b|\bkilo ?watt ?hours?\b": "kwh",
    r"\bm wh\b|\bmegawatt ?hours?\b": "mwh",
    r"\bg wh\b": "gwh",
    r"\bwatt ?hours?\b": "wh",
    r"\bthousand btu\b": "kbtu",
    r"\b(m?m ?btu )*(dth )?million btu( dekatherm)?\b|\bmm btu\b": "mmbtu",
    r"\bthousand kwh\b|\bmillion wh\b": "mwh",
    r"\bthousand wh\b": "kwh",
    r"\b(hundred|100) cubic feet\b": "ccf",
    r"\b(thousand|1 ?000) cubic feet\b": "kcf",
    # Portfolio Manager's Mcf is a million cubic feet, and everyone else's a thousand.
    r"\b(mcf )?million cubic feet\b": "mmcf",
    r"\bcubic feet\b": "cf",
    r"\bthousand cubic met(er|re)s\b": "kcm",
    r"\b(cm )?cubic met(er|re)s?\b": "m3",
    r"\b(kgal )?thousand gallons us\b": "kgal",
    r"\bgallons uk\b|\b(uk|imperial) gallons?\b": "ukgallon",
    r"\bgallons us\b|\bus gallons?\b": "gallon",
    r"\bthousand pounds\b": "klb",
    # Likewise its MLbs, where steam companies' Mlb is a thousand pounds.
    r"\b(mlbs )?million pounds\b": "mmlb",
    r"\bton hours?\b": "tonhours",
    r"\bchilled water( electric| absorption| engine)?.*?(?= use|$)": "chilledwater",
    r"\bhot water\b": "hotwater",
}


_KILO = re.compile(r"(?<!pea)(?<!Pea)k(Wh?|VA[Rr]?h?|Btu|BTU|Lbs?|Gal)(?![a-z])")
_PER = re.compile(r"/\s*(?=(d|day|h|hr|hour|month|year|yr|m2|sq|ft2?|sf|kwh|therm|unit)\b)", re.IGNORECASE)


def words(text: str) -> list[str]:
    """Split a heading such as usage_kWh, UsageKWH or "Usage (kilowatt-hours)" into lower-case words."""
    return _spelt(text[:200]).split()


@lru_cache(4096)
def _spelt(text: str) -> str:
    text = _KILO.sub(lambda unit: f" {unit[0].lower()} ", _PER.sub(" per ", unicodedata.normalize("NFKC", text)))
    text = " ".join(re.findall(r"[^\W_]+|[$€£%]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()))
    for phrase, word in _PHRASES.items():
        text = re.sub(phrase, word, text)
    return text


def squashed(text: str) -> str:
    """Return a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def fits(unit: str | None, fuel: object) -> bool:
    """Whether a unit given for a whole file can be this fuel's."""
    return fuel != "electricity" or unit not in (*VOLUMES, "therm", "dekatherm")


def is_called(heading: str, name: str) -> bool:
    """A heading under a group, as in "Gas: Usage", answers to its own name and to the group's."""
    return squashed(name) in map(squashed, [heading, *heading.split(": ")])


def unit_in(text: str) -> str | None:
    """Return the unit if the text names one and nothing else, as "kBtu (thousand Btu)" does."""
    named = {UNIT_WORDS.get(word) for word in words(text)}
    return named.pop() if len(named) == 1 else None


def bracketed_unit(text: str) -> str | None:
    """Return the unit that ends a label such as "Main feed (kW)", whatever its other words mean."""
    match = re.search(r"[(\[]([^()\[\]]+)[)\]]$", text[-60:])
    return unit_in(match[1]) if match else None


def scale_in(text: str) -> str | None:
    """Return the column for temperatures in a unit such as F or °C."""
    named = {SCALE_WORDS.get(word) for word in words(text) if word not in ("deg", "degree", "degrees")}
    return named.pop() if len(named) == 1 else None


def fuel_in(text: str) -> str | None:
    """Return the fuel in a text such as "Natural gas billing". On-site generation is not what the meter read."""
    named = {FUEL_WORDS[word] for word in words(text) if word in FUEL_WORDS}
    return named.pop() if len(named) == 1 and not {"solar", "wind"} & set(words(text)) else None

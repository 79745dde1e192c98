"""Reads the entries of the setting `event_baseline`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from caltrack_duck.settings.checks import Check

# What `auto` tries. With no placebo day to judge them on, it takes the first that gives a result.
CANDIDATES = (
    "regression+fitted",
    "regression",
    "10-of-10",
    "10-of-10+additive",
    "10-of-10+scaled",
    "5-of-5",
    "high-5-of-10",
    "middle-8-of-10",
    "weather-4",
    "weather-4+scaled",
)

_COUNT = r"[1-9]\d?"
_RULE = re.compile(
    rf"(?:(?P<rank>high|middle|low)-)?(?P<kept>{_COUNT})-of-(?P<latest>{_COUNT})|weather-(?P<nearest>{_COUNT})"
)
_NAME = re.compile(r"(?P<workdays>[^/+]+)(?:/(?P<days_off>[^/+]+))?(?:\+(?P<adjustment>additive|scaled|fitted))?")
_WANTED = (
    "auto, or a name like 10-of-10, high-5-of-10, middle-8-of-10, low-4-of-5, weather-4 or regression, or two such as "
    "10-of-10/4-of-4 for workdays and other days, which +additive or +scaled may follow, or regression+fitted"
)


@dataclass(frozen=True)
class Rule:
    kind: str  # latest, high, middle, low, weather or regression
    kept: int  # the days that are averaged
    needed: int  # the days that they are chosen from


@dataclass(frozen=True)
class Baseline:
    name: str
    on_workdays: Rule
    on_days_off: Rule
    adjustment: str | None


def parse(name: str) -> Baseline:
    found = _NAME.fullmatch(name)
    if not found or (found["adjustment"] == "fitted" and name != "regression+fitted"):
        raise ValueError(_WANTED)
    return Baseline(name, _rule(found["workdays"]), _rule(found["days_off"] or found["workdays"]), found["adjustment"])


def _rule(name: str) -> Rule:
    if name == "regression":
        return Rule(name, 0, 0)
    if not (found := _RULE.fullmatch(name)):
        raise ValueError(_WANTED)
    if found["nearest"]:
        return Rule("weather", int(found["nearest"]), int(found["nearest"]))
    kept, latest = int(found["kept"]), int(found["latest"])
    if kept > latest:
        raise ValueError("a baseline that keeps no more days than it looks at, such as high-5-of-10")
    if kept < latest and not found["rank"]:
        raise ValueError(f"a baseline that says which days it keeps, such as high-{kept}-of-{latest}")
    if found["rank"] == "middle" and (latest - kept) % 2:
        raise ValueError("a middle baseline that drops as many high days as low ones, such as middle-8-of-10")
    return Rule(found["rank"] or "latest", kept, latest)


def expanded(entries: Sequence[str]) -> list[str]:
    """Return the names of the baselines to compute: those that `auto` tries, and then the others."""
    tried = CANDIDATES if "auto" in entries else ()
    return list(dict.fromkeys([*tried, *(entry for entry in entries if entry != "auto")]))


def _entry(entry: Any) -> str:
    name = str(entry).strip().lower()
    return name if name == "auto" else parse(name).name


EVENT_BASELINE = Check(_entry)

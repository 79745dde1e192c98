"""The settings: gathers their declarations from groups/, checks given values, and fills in defaults."""

import json
import pkgutil
from collections.abc import Mapping
from copy import copy
from importlib import import_module
from typing import Any

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.settings import groups
from caltrack_duck.settings.declaration import Group

Settings = dict[str, Any]

GROUPS: list[Group] = sorted(
    (import_module(f"{groups.__name__}.{module.name}").GROUP for module in pkgutil.iter_modules(groups.__path__)),
    key=lambda group: group.place,
)
DECLARED = {setting.name: setting for group in GROUPS for setting in group.settings}


def defaults() -> Settings:
    return {name: copy(setting.default) for name, setting in DECLARED.items()}


def check(given: Mapping[str, Any], where: str = "") -> Settings:
    """Return the given settings in their plain forms. None or an empty list means not given."""
    checked = {}
    for name, value in given.items():
        if name not in DECLARED:
            raise CaltrackError(f"{where}There is no setting called {name}.{suggest(name, DECLARED)}")
        if value is not None and not (isinstance(value, list | tuple) and not value):
            checked[name] = DECLARED[name].check.argument(f"{where}The setting {name}", value)
    return checked


def resolve(*layers: Mapping[str, Any]) -> Settings:
    """Return every setting: the defaults, overridden by each layer in turn."""
    settings = defaults()
    for layer in layers:
        settings |= check(layer)
    for low, setting in DECLARED.items():
        if (high := setting.at_most) and settings[high] is not None and settings[low] > settings[high]:
            raise CaltrackError(f"The setting {low} ({settings[low]}) is above {high} ({settings[high]}).")
    if settings["max_missing_days"] >= settings["baseline_days"]:
        raise CaltrackError("The setting max_missing_days must be below baseline_days, or a baseline could be empty.")
    return settings


def differences(before: Settings, after: Settings) -> str:
    """Return, say, "comparison was adjusted and is now none"; nothing if they are the same."""
    return "; ".join(
        f"{name} was {text(before[name])} and is now {text(after[name])}"
        for name in DECLARED
        if before[name] != after[name]
    )


def text(value: Any) -> str:
    """Return a setting's value as people read it."""
    if isinstance(value, list):
        return ", ".join(map(text, value)) or "none"
    return "none" if value is None else value if isinstance(value, str) else json.dumps(value)

"""What is said of a setting, once. Its flag, keyword, caltrack.toml key, dbt var and line in the manual follow."""

import re
from dataclasses import dataclass
from typing import Any

from caltrack_duck.settings.checks import Check


@dataclass(frozen=True)
class Setting:
    name: str
    default: Any
    check: Check
    meaning: str  # Markdown, for the manual and for --help
    unset: str = "none"  # what it comes to when the default is no value
    at_most: str | None = None  # the setting that it may not exceed

    @property
    def plain_meaning(self) -> str:
        """Its meaning, without Markdown."""
        meaning = re.sub(r"See \[.*?\]\((.*?)\)", r"See docs/\1", self.meaning)
        return re.sub(r"\[(.*?)\]\(.*?\)", r"\1", meaning).replace("`", "")

    @property
    def default_text(self) -> str:
        values = self.default if isinstance(self.default, list) else [self.default]
        texts = [f"{value:g}" if isinstance(value, float) else str(value) for value in values if value is not None]
        return ", ".join(texts).replace("True", "true").replace("False", "false") or self.unset


@dataclass(frozen=True)
class Group:
    title: str
    place: int  # groups are listed in this order, the common ones first
    settings: list[Setting]

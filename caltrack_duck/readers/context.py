"""What is known while one file is read, and what is learnt about it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from urllib.parse import unquote

from caltrack_duck.readers.contract import InputTable
from caltrack_duck.readers.options import ReadOptions, remedy

_LONGEST_QUOTE = 500


def listed(header: list[str]) -> str:
    text = ", ".join(heading[:60] for heading in header if heading)
    return "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_QUOTE])


@dataclass(frozen=True)
class Known:
    """The sites and stations already stored."""

    site_zones: Mapping[str, str] = field(default_factory=dict)
    station_ids: frozenset[str] = frozenset()  # in sites, stations or weather
    site_station_ids: frozenset[str] = frozenset()  # those that sites name


@dataclass
class Context:
    table: InputTable
    options: ReadOptions
    name: str  # the file's path, or what the frame is
    known: Known = field(default_factory=Known)
    format: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    rejected: dict[int, tuple[str, str]] = field(default_factory=dict)  # line to cause and text
    time_zone: str | None = None  # the clock that the file's times were on
    header: list[str] = field(default_factory=list)
    columns: dict[str, bool] = field(default_factory=dict)  # each heading, and whether it was used
    mentioned_fuels: set[str] = field(default_factory=set)  # by a title, in passing
    labels_used: set[str] = field(default_factory=set)  # the headings and labels whose numbers were counted
    own_zone: str | None = None  # the zone that the file names
    stated: dict[str, str] = field(default_factory=dict)  # columns that a heading or a title gives for all rows
    account: str | None = None  # what the file calls its customer, outside its rows
    marks_ends: bool = False  # the only time of each row is its end
    unfinished_cell: str | None = None  # the last one, if no line end shows that it is whole

    @property
    def unused(self) -> list[str]:
        return [heading for heading, is_used in self.columns.items() if not is_used]

    @property
    def zone(self) -> str | None:
        """The zone of times with no offset, if they are not on each site's clock."""
        return self.own_zone or self.options.time_zone

    @property
    def partition(self) -> dict[str, str]:
        """The keys and values of the file's folders, such as commodity=gas."""
        pairs = (part.partition("=") for part in PurePath(self.name).parent.parts)
        return {key: unquote(value).replace("__HIVE_DEFAULT_PARTITION__", "") for key, _, value in pairs if value}

    @property
    def named_keys(self) -> dict[str, str]:
        """Those that the user named as columns."""
        return {key: value for key, value in self.partition.items() if key in self.options.columns.values()}

    def forget(self) -> None:
        """Drop what the fast path learnt, before the general reader starts over."""
        for learnt in (self.notes, self.warnings, self.rejected, self.stated, self.columns):
            learnt.clear()
        self.unfinished_cell = None

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def reject(self, lines: Iterable[int], texts: Iterable[str], cause: str) -> None:
        for line, text in zip(lines, texts, strict=True):
            self.rejected.setdefault(int(line), (cause, text[:_LONGEST_QUOTE]))

    def columns_seen(self) -> str:
        return f"Its columns are: {listed(self.header)}. " if self.header else ""

    def remedy(self, option: str, value: str) -> str:
        return remedy(self.table.name, option, value)

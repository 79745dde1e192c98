"""Declares the input tables. How each is loaded, corrected, taken back and split among shards follows from this."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto

from caltrack_duck.errors import CaltrackError, suggest


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"
    TIME = "time"  # a column whose name ends in "date" stands for a day
    FLAG = "flag"


class Repeat(Enum):
    """What a later load's row does to a stored one with its key, if the load does not say that it corrects."""

    CLASHES = auto()  # both stay, with a warning
    REPLACES = auto()
    FOLLOWS = auto()  # both stay, in order. The table is a record of decisions, of which none may be lost


@dataclass(frozen=True)
class InputTable:
    """Lists of names are written as one string. The first column is the id that every row has."""

    name: str
    columns: dict[str, Kind]
    required: list[str | tuple[str, ...]]  # each a column, or alternatives of which one is enough
    row_key: str  # what a row is about: a correction supersedes the rows that agree with it in these
    repeat: Repeat = Repeat.CLASHES
    words: str = ""  # texts whose case and punctuation mean nothing, and fuels
    span_end: str = ""  # a row lasts from the date in its key to this one, and a correction may move both
    keeps_other_columns: bool = False
    harmless: str = ""  # columns that are not read, and need no warning
    must_keep: str = ""  # what its cells hold, if a file is refused for one that cannot be read
    is_download: bool = False  # others publish its files, so their many other columns need none either
    is_optional: bool = True
    # Having the table switches a feature on. It belongs to no site, so every shard gets all of it.
    is_switch: bool = False

    @property
    def key(self) -> str:
        return next(iter(self.columns))

    def of_kind(self, kind: Kind) -> list[str]:
        return [name for name in self.columns if self.columns[name] is kind]

    def is_switched_on_by(self, seen: Collection[str]) -> bool:
        """A database may well hold some other table called rates."""
        return self.is_switch and all({*group} & {name.lower() for name in seen} for group in self._groups)

    @property
    def _groups(self) -> list[tuple[str, ...]]:
        return [(entry,) if isinstance(entry, str) else entry for entry in self.required]

    @property
    def needs(self) -> str:
        return ", ".join(" or ".join(group) for group in self._groups)

    def check_columns(self, seen: Collection[str], source: str) -> None:
        missing = [" or ".join(group) for group in self._groups if not set(group) & set(seen)]
        if missing:
            raise CaltrackError(
                f"{source} has no column {', and no '.join(missing)}. Its columns are: {', '.join(seen)}. "
                f"The {self.name} table needs: {self.needs}."
            )


def _columns(text: str = "", number: str = "", time: str = "", flag: str = "") -> dict[str, Kind]:
    kinds = {Kind.TEXT: text, Kind.NUMBER: number, Kind.TIME: time, Kind.FLAG: flag}
    return {name: kind for kind, names in kinds.items() for name in names.split()}


_ZONES = "iecc_zone iecc_moisture ba_zone ca_zone"
_TEMPERATURE = ("temperature_f", "temperature_c")

TABLES = {
    table.name: table
    for table in [
        InputTable(
            "sites",
            _columns(
                f"site_id time_zone station_id zcta contract_id {_ZONES}", "latitude longitude", flag="net_metered"
            ),
            ["site_id", "time_zone"],
            row_key="site_id",
            repeat=Repeat.REPLACES,
            keeps_other_columns=True,
            is_optional=False,
        ),
        InputTable(
            "projects",
            _columns("site_id contract_id", time="start_date end_date"),
            ["site_id", "start_date"],
            row_key="site_id",
            keeps_other_columns=True,
            is_optional=False,
        ),
        InputTable(
            "usage",
            _columns(
                "site_id fuel unit meter_id",
                "value therm_factor",
                "start_time end_time revised_at",
                "estimated net_metered",
            ),
            ["site_id", "fuel", "start_time", "value"],
            row_key="site_id fuel meter_id start_time",  # and more: see macros/loads/usage_pairs.sql
            words="fuel unit",
            is_download=True,
            is_optional=False,
        ),
        InputTable(
            "weather",
            _columns("station_id", "temperature_f temperature_c irradiance_w_m2", "observed_at"),
            ["station_id", "observed_at", _TEMPERATURE],
            row_key="station_id observed_at",
            is_download=True,
            is_optional=False,
        ),
        InputTable(
            "stations",
            _columns(f"station_id time_zone {_ZONES}", "latitude longitude"),
            ["station_id", "latitude", "longitude"],
            row_key="station_id",
            repeat=Repeat.REPLACES,
            is_download=True,
        ),
        InputTable(
            "events",
            _columns("site_id kind fuel meter_id treatment", "adjustment", "date end_date"),
            ["site_id", "date", "kind"],
            row_key="site_id date kind fuel meter_id",
            words="kind fuel treatment",
            span_end="end_date",
            harmless="is_lasting share strength evidence",  # of suspected_events
        ),
        InputTable(
            "normals",
            _columns("station_id", "month day hour temperature_f temperature_c irradiance_w_m2"),
            ["station_id", "month", "day", "hour", _TEMPERATURE],
            row_key="station_id month day hour",
            is_download=True,
        ),
        InputTable(
            "covariates",
            _columns("site_id name", "value", "date"),
            ["site_id", "date", "name", "value"],
            row_key="site_id date name",
            is_download=True,
        ),
        InputTable(
            "reviews",
            _columns("site_id fuel code decision note", time="first_date last_date decided_on"),
            ["site_id", "decision"],
            row_key="site_id fuel code first_date last_date",
            repeat=Repeat.FOLLOWS,
            must_keep="decision",
            words="fuel code decision",
            harmless="method energy_at_stake savings_change unit message status reviewer",  # mostly of to_review
        ),
        InputTable(
            "grid_events",
            _columns("event_id program", time="start_time end_time"),
            ["event_id", "start_time", "end_time", "program"],
            row_key="event_id",
            repeat=Repeat.REPLACES,
            keeps_other_columns=True,
            is_switch=True,
        ),
        InputTable(
            "rates",
            _columns("name fuel unit", "rate", "start_time end_time"),
            ["name", "fuel", "start_time", "rate", "unit"],
            row_key="name fuel start_time",
            words="fuel unit",
            harmless="note notes source",
            is_switch=True,
        ),
        InputTable(
            "contracts",
            _columns("contract_id fuel unit rate_name", "price term_days cap uncertainty_discount", flag="clawback"),
            ["contract_id", "fuel", ("price", "rate_name")],
            row_key="contract_id fuel",
            must_keep="term of a contract",
            repeat=Repeat.REPLACES,
            words="fuel unit",
            is_switch=True,
        ),
    ]
}


def input_table(name: str) -> InputTable:
    if name not in TABLES:
        raise CaltrackError(f"There is no input table {name}.{suggest(name, TABLES)} They are: {', '.join(TABLES)}.")
    return TABLES[name]

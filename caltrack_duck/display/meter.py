"""What the results say about one meter."""

from dataclasses import dataclass
from typing import Any

Row = dict[str, Any]


@dataclass(frozen=True)
class Meter:
    """One site's use of one fuel, by one method."""

    savings: Row
    periods: list[Row]
    findings: list[Row]
    tables: dict[str, list[Row]]  # its rows of the other result tables

    def one(self, table: str) -> Row:
        """Return its row of a table, or an empty one."""
        return next(iter(self.tables[table]), {})

    @property
    def stated(self) -> Row:
        """Its row of stated_site_savings, if this is the method by which it is stated."""
        return next((row for row in self.tables["stated"] if row["by"] == self.savings["method"]), {})

    @property
    def model(self) -> Row:
        return self.one("baseline_models")

    @property
    def windows(self) -> Row:
        return self.one("site_windows")

    @property
    def is_billed(self) -> bool:
        return self.windows.get("grain") == "bill"

    @property
    def is_hourly(self) -> bool:
        return self.windows.get("grain") == "hour"

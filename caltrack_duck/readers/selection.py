"""A query that gives an input table's columns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import duckdb

from caltrack_duck.quoting import identifier

# Where the fast path for CSV leaves its rows.
STAGED = "main.caltrack_incoming"


@dataclass(frozen=True)
class Selection:
    source: str  # a table, a view or a table function
    columns: Mapping[str, str]  # each stored name's expression
    condition: str = "true"

    @property
    def sql(self) -> str:
        listed = ", ".join(f"{expression} as {identifier(name)}" for name, expression in self.columns.items())
        return f"select {listed} from {self.source} where {self.condition}"

    def having(self, name: str, expression: str) -> "Selection":
        return replace(self, columns={**self.columns, name: expression})

    def distinct(self, connection: duckdb.DuckDBPyConnection, name: str) -> list[str]:
        spellings = f"select distinct {identifier(name)} as spelling from ({self.sql})"
        rows = connection.execute(f"select distinct trim(spelling) from ({spellings}) order by 1").fetchall()
        return [value for (value,) in rows if value]


def everything(source: str, names: list[str]) -> Selection:
    return Selection(source, {name: identifier(name) for name in names})

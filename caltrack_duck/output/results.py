"""Reads the public result tables, and nothing else: they are the same whichever runner built them."""

import json
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.display.meter import Row
from caltrack_duck.errors import CaltrackError, first_line
from caltrack_duck.quoting import identifier
from caltrack_duck.storage import catalog

_QUERIES = Path(__file__).parent / "queries"
# The columns that files of earlier formats lack. They read as null there.
_LATER_COLUMNS = {
    "findings": "'' as remedy",
    "portfolio_event_savings": "'' as labels, '' as time_zone, null::timestamp as local_start_time, "
    "null::timestamp as local_end_time",
    "portfolio_load_shapes": "'' as method, '' as basis, 0e0 as mean_stated_savings",
    "site_load_shapes": "'' as method, 0e0 as mean_stated_savings",
}


def fetch_rows(connection: duckdb.DuckDBPyConnection, sql: str, parameters: Row | None = None) -> list[Row]:
    result = connection.execute(sql, parameters or {})
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


class Results:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, schema: str | None = None, method: str | None = None
    ) -> None:
        """`schema` is where dbt built the results. With `method`, the stated tables are of that method alone."""
        self.connection, self.schema, self._method = connection, schema or "main", method
        self._stored = catalog.listing(connection, self.schema)
        if "site_savings" not in self._stored:
            if others := " or ".join(f"--schema {row['name']}" for row in self.query("result_schemas")):
                raise CaltrackError(f"The schema {self.schema} has no results. Give {others}.")
            raise CaltrackError("The database has no results yet. Make them with `caltrack-duck run`.")

    def has(self, table: str) -> bool:
        """Results built with dbt carry no mark of ours. A table of the user's own may share an optional one's name.

        dbt never builds the ledger.
        """
        stored = self._stored.get(self._stand_ins.get(table, table).lower())
        return stored is not None and (stored.is_ours or (self.run is None and not table.startswith("settlement")))

    def query(self, name: str, **parameters: Any) -> list[Row]:
        """Run one of the files in queries/, which name each table as main.TABLE."""
        return self._rows(self._sql(name), parameters)

    def relation(self, name: str, **parameters: Any) -> duckdb.DuckDBPyRelation:
        return self.connection.sql(self._sql(name), params=parameters)

    def source(self, table: str) -> str:
        """Return the SQL that names a result table."""
        if later := _LATER_COLUMNS.get(table):
            return f"(from {identifier(self.schema, table)} union all by name select {later} where false)"
        if table not in self._stand_ins:
            return identifier(self.schema, table)
        macros = package_macros({})
        sql = macros.stated_event_stand_in() if "event" in table else macros.stated_stand_in(table, self._method)
        return "(" + re.sub(r"\bmain\.", lambda _: f"{identifier(self.schema)}.", sql) + ")"

    def table(self, name: str, sites: list[str] | None = None) -> list[Row]:
        """Return a result table, or some sites' rows of it, in a repeatable order. A run may not have made it."""
        if not self.has(name):
            return []
        source = f"from {self.source(name)}"
        if sites is None:
            return self._rows(f"{source} order by all", {})
        return self._rows(f"{source} where site_id in (select unnest($sites)) order by all", {"sites": sites})

    @cached_property
    def run(self) -> Row | None:
        """The run that made the results. dbt records none, and may have replaced the results of one."""
        stored = [self._stored.get(name) for name in ("runs", "site_savings")]
        rows = self.query("last_run") if all(table and table.is_ours for table in stored) else []
        return rows[0] if rows else None

    @cached_property
    def settings(self) -> dict[str, Any]:
        return json.loads(self.run["settings"]) if self.run else {}

    @property
    def interval(self) -> str:
        """Such as "90% interval"."""
        return f"{self.settings['confidence'] * 100:g}% interval" if self.settings else "interval"

    @cached_property
    def _stand_ins(self) -> dict[str, str]:
        """Results of formats 1 and 2 have no stated tables."""
        is_stated = "stated_site_monthly_savings" in self._stored and self._method is None
        return {} if is_stated else package_macros({}).stated_sources()

    def _sql(self, name: str) -> str:
        sql = (_QUERIES / f"{name}.sql").read_text(encoding="utf-8")
        return re.sub(r"\bmain\.(\w+)", lambda found: self.source(found[1]), sql)

    def _rows(self, sql: str, parameters: Row) -> list[Row]:
        try:
            return fetch_rows(self.connection, sql, parameters)
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            raise CaltrackError(
                f"The stored results are incomplete, or from another version: {first_line(error)} "
                "Make them again with `caltrack-duck run`."
            ) from None

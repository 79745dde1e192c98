"""Takes a site out of our tables, and finds where else it is named."""

from collections import Counter

import duckdb

from caltrack_duck.quoting import identifier, literal
from caltrack_duck.readers.contract import TABLES, InputTable
from caltrack_duck.readers.history import changes, provenance
from caltrack_duck.runner import build, own_models
from caltrack_duck.storage import catalog, ledger, metadata

# The tables whose rows are kept, with the id made null. Every other table of ours with a site_id loses the rows.
KEPT_WITHOUT_ID = {"settlement_lines"}

_INTERNAL = "caltrack_internal"


def erase_inputs(connection: duckdb.DuckDBPyConnection, site: str) -> Counter[int]:
    """Return how many rows each load lost. A station goes too, if it has the site's name and serves no other."""
    stored, lost = catalog.listing(connection), Counter[int]()
    keys = {"site_id"}
    if "station_id" in catalog.columns(connection, "sites"):
        query = f"select bool_and({_is('site_id', site)}) from main.sites where {_is('station_id', site)}"
        keys |= {"station_id"} if connection.sql(query).fetchall()[0][0] else set()
    for table in TABLES.values():
        if table.key in keys and (found := stored.get(table.name)) and found.is_ours and found.is_table:
            lost += _erase_input(connection, table, _is(table.key, site))
    return lost


def _erase_input(connection: duckdb.DuckDBPyConnection, table: InputTable, condition: str) -> Counter[int]:
    if len(loads := ledger.read(connection, table.name)) > 1:
        provenance.mark_rows(connection, table)
    is_marked = provenance.COLUMN in catalog.columns(connection, table.name)
    load_id, lost = provenance.COLUMN if is_marked else loads[0].load_id if loads else 0, Counter[int]()
    for name in filter(None, (f"main.{table.name}", provenance.superseded(connection, table))):
        counts = f"select coalesce({load_id}, 0) + 0, count(*) from {name} where {condition} group by all"
        lost += dict(connection.sql(counts).fetchall())
        connection.execute(f"delete from {name} where {condition}")
    return lost


def erase_others(connection: duckdb.DuckDBPyConnection, site: str) -> int:
    """Return how many rows of our other tables, such as the results and samples, were the site's."""
    count = 0
    for name, stored in catalog.listing(connection).items():
        if stored.is_ours and stored.is_table and name not in TABLES and "site_id" in catalog.columns(connection, name):
            table = identifier("main", name)
            change = f"update {table} set site_id = null" if name in KEPT_WITHOUT_ID else f"delete from {table}"
            count += connection.execute(f"{change} where {_is('site_id', site)}").fetchall()[0][0]
    return count


def drop_results(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Totals hold a site under no id, and kept fits under a fingerprint, so all go. Return the user's among them."""
    build.clear(connection, [])
    catalog.drop_ours(connection, "restatements")
    connection.execute(f"drop schema if exists {_INTERNAL} cascade; drop table if exists {changes.CHANGES}")
    for name in catalog.listing(connection, metadata.SCHEMA):
        if name.startswith("ct_"):
            connection.execute(f"drop table {identifier(metadata.SCHEMA, name)}")
    return own_models.drop_all(connection)


def holding(connection: duckdb.DuckDBPyConnection, site: str) -> list[str]:
    """Return the inputs that still have rows of the site. A view whose files are gone may."""
    found = []
    for name in (name for name in catalog.listing(connection) if name in TABLES and TABLES[name].key == "site_id"):
        try:
            found += [name] * len(connection.sql(f"select 1 from main.{name} where {_is('site_id', site)} limit 1"))
        except duckdb.Error:
            found.append(name)
    return found


def mentions(connection: duckdb.DuckDBPyConnection, pattern: str) -> list[str]:
    """Return the columns in which something fits the pattern: any table's texts, and its site_id."""
    columns = connection.sql("""
        select schema_name, table_name, column_name from duckdb_columns() semi join duckdb_tables() using (table_oid)
        where database_name = current_database() and table_name not in ('runs', 'loads', 'properties')
            and (regexp_matches(data_type, 'VARCHAR|JSON|ENUM') or lower(column_name) = 'site_id')
        order by all""").fetchall()
    return [
        f"{schema}.{table}.{column}".removeprefix("main.")
        for schema, table, column in columns
        if connection.sql(f"""select 1 from {identifier(schema, table)}
            where regexp_matches(cast({identifier(column)} as varchar), {literal(pattern)}) limit 1""").fetchall()
    ]


def _is(column: str, site: str) -> str:
    return f"trim(cast({column} as varchar)) = {literal(site)}"

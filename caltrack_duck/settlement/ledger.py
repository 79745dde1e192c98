"""The ledger's tables. Only this module writes to them, and it only adds rows or marks them void."""

import duckdb

from caltrack_duck.dbt_package import schemas
from caltrack_duck.errors import CaltrackError
from caltrack_duck.storage import catalog

_MONEY = "decimal(18, 2)"
_OF_CONTRACT = "settlement_id integer, contract_id varchar"
TABLES = {
    "settlements": f"""{_OF_CONTRACT}, through date, run_id integer, earned {_MONEY}, paid_before {_MONEY},
        held {_MONEY}, due {_MONEY}, currency varchar, carried {_MONEY}, clawback boolean, settled_at timestamptz,
        version varchar, settings json, voided_at timestamptz, void_reason varchar""",
    "settlement_lines": f"""{_OF_CONTRACT}, site_id varchar, fuel varchar, program varchar, month date, savings double,
        unit varchar, amount {_MONEY}, cause varchar, term varchar, loads varchar, standard_savings double,
        price double""",
    "settlement_sites": f"""{_OF_CONTRACT}, site_id varchar, fuel varchar, status varchar, reason varchar,
        savings double, unit varchar, amount {_MONEY}, rate_name varchar, term_end date""",
    "settlement_evidence": "settlement_id integer, folder varchar, file varchar, sha256 varchar",
}


def exists(connection: duckdb.DuckDBPyConnection) -> bool:
    missing = [name for name in TABLES if not catalog.require_ours(connection, name)]
    if 0 < len(missing) < len(TABLES):
        raise CaltrackError(f"The ledger has lost its table {missing[0]}. Restore the database from a copy.")
    return not missing


def open_draft(connection: duckdb.DuckDBPyConnection) -> int:
    """Make two temporary tables for each: live_NAME, of what is not void, and an empty new_NAME. Return the next id."""
    is_there = exists(connection)
    for name, columns in TABLES.items():
        connection.execute(f"create temp table new_{name} ({columns}, is_void boolean default false)")
        rows = f"main.{name} where not is_void" if is_there else f"new_{name} where false"
        connection.execute(f"create temp view live_{name} as from {rows}")
    return connection.execute("select max(settlement_id) + 1 from main.settlements").fetchall()[0][0] if is_there else 1


def record(connection: duckdb.DuckDBPyConnection) -> None:
    """Add the draft, inside the caller's transaction."""
    is_there = exists(connection)
    for name in TABLES:
        if not is_there:
            connection.execute(f"create table main.{name} as from new_{name} where false")
            catalog.describe(connection, name, schemas.result_entries()[name])
        connection.execute(f"insert into main.{name} by name from new_{name}; drop view live_{name}")
        connection.execute(f"drop table new_{name}")


def void(connection: duckdb.DuckDBPyConnection, settlement_id: int, reason: str) -> None:
    """Each settlement rests on those before it, so only the latest can go."""
    query = "select max(settlement_id) from main.settlements where not is_void"
    latest = connection.execute(query).fetchall()[0][0] if exists(connection) else None
    if latest is None:
        raise CaltrackError("The ledger has no settlement to void.")
    if settlement_id != latest:
        raise CaltrackError(f"Only the latest settlement that stands can be voided, and that is number {latest}.")
    if not isinstance(reason, str) or not reason.strip():
        raise CaltrackError("Say why the settlement is void, with --reason.")
    for name in TABLES:
        connection.execute(f"update main.{name} set is_void = true where settlement_id = ?", [latest])
    connection.execute(
        "update main.settlements set voided_at = now(), void_reason = ? where settlement_id = ?", [reason, latest]
    )

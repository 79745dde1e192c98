"""The `stated_history` table: what each run stated for each month."""

import duckdb

from caltrack_duck.dbt_package import schemas
from caltrack_duck.storage import catalog

_STATED = """
    select
        (select max(run_id) from main.runs) as run_id,
        fuel, month, sites, reporting_days, savings, unit, basis, standard_savings
    from main.stated_monthly_savings"""


def record(connection: duckdb.DuckDBPyConnection) -> None:
    """Add the results of the run that was last recorded."""
    if catalog.require_ours(connection, "stated_history"):
        connection.execute(f"insert into main.stated_history {_STATED}")
    else:
        connection.execute(f"create table main.stated_history as {_STATED}")
        catalog.describe(connection, "stated_history", schemas.result_entries()["stated_history"])

"""`caltrack-duck export`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from caltrack_duck import api
from caltrack_duck.cli.common import DatabaseOption, WaitOption, warn
from caltrack_duck.errors import CaltrackError


def export(
    db: DatabaseOption,
    out: Annotated[Path, Option(metavar="FILE", help="A .csv, .parquet, .xlsx or .json file.")],
    table: Annotated[str | None, Argument(help="A table in the database, such as stated_savings.")] = None,
    everything: Annotated[
        bool, Option("--all", help="Write every result table, to a .duckdb or .xlsx file or a folder of Parquet.")
    ] = False,
    min_group_sites: Annotated[
        int, Option(min=0, show_default=False, help="With --all, withhold groups of fewer sites.")
    ] = 0,
    wait: WaitOption = 0,
    dialect: Annotated[
        str | None,
        Option(help="postgres, snowflake, bigquery or spark: write baseline_models as a .sql script that predicts."),
    ] = None,
    schema: Annotated[str | None, Option(help="With --dialect, the schema to write to. With --all, dbt's.")] = None,
    weather_table: Annotated[
        str | None, Option(help="With --dialect, your table of daily temperatures. Default: site_weather.")
    ] = None,
) -> None:
    """Write a table, or all the results, to a file."""
    if everything == (table is not None):
        raise CaltrackError("Name one table to export, or give --all.")
    if min_group_sites and not everything:
        raise CaltrackError("--min-group-sites goes with --all.")
    if dialect is None and not everything and (schema or weather_table or out.suffix.lower() == ".sql"):
        raise CaltrackError("A scoring script needs --dialect: postgres, snowflake, bigquery or spark.")
    if dialect is not None and table != "baseline_models":
        raise CaltrackError(f"--dialect is for exporting baseline_models, not {table or 'all tables'}.")
    with api.connect(db, read_only=True, wait=wait) as database:
        if table is None:
            for message in database.export_all(out, min_group_sites=min_group_sites, schema=schema):
                warn(message)
        elif dialect is None:
            database.export(table, out)
        else:
            database.export_scoring(out, dialect, schema=schema, weather_table=weather_table)
    print(f"Wrote {out}")

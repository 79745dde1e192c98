"""`caltrack-duck report`."""

import warnings
from pathlib import Path
from typing import Annotated

from typer import Option

from caltrack_duck import api
from caltrack_duck.cli.common import DatabaseOption, warn
from caltrack_duck.cli.explain import SchemaOption


def report(
    db: DatabaseOption,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The HTML file to write. Default: report.html, or statement.html.")
    ] = None,
    site: Annotated[
        list[str] | None,
        Option(metavar="ID", help="A site to give charts for. Repeat for several. Default: up to 200 notable ones."),
    ] = None,
    title: Annotated[str | None, Option(help="The report's heading.")] = None,
    statement: Annotated[
        str | None, Option(metavar="SITE", help="Write one printable page about this site alone, for its customer.")
    ] = None,
    contract: Annotated[
        str | None,
        Option(metavar="ID", help="Write this contract's statement: a page, or a workbook if --out is .xlsx."),
    ] = None,
    settlement: Annotated[int | None, Option(metavar="NUMBER", help="Of this settlement. Default: the latest.")] = None,
    schema: SchemaOption = None,
) -> None:
    """Write the results as one HTML file that works offline."""
    out = out or Path("report.html" if statement is None and contract is None else "statement.html")
    with api.connect(db, read_only=True) as database, warnings.catch_warnings(record=True) as caught:
        database.report(
            out, sites=site, title=title, statement=statement, schema=schema, contract=contract, settlement=settlement
        )
    for each in caught:
        warn(str(each.message))
    print(f"Wrote {out}." + ("" if out.suffix.lower() == ".xlsx" else " Open it in a browser."))

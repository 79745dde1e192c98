"""`caltrack-duck load`, and the reading options that it shares with `run`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from caltrack_duck.cli.common import (
    ConfigOption,
    DatabaseOption,
    JsonOption,
    WaitOption,
    reporting_progress,
    say,
    say_json,
    warn,
    writing,
)
from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.building import Building
from caltrack_duck.readers.contract import TABLES, input_table

SiteOption = Annotated[str | None, Option(metavar="ID", help="The site to store the rows under, or to pick out.")]
StationOption = Annotated[str | None, Option(metavar="ID", help="Likewise, the weather station.")]
FuelOption = Annotated[str | None, Option(help="electricity, gas or another fuel, if the file does not say.")]
UnitOption = Annotated[str | None, Option(help="Such as kWh, therm or ccf, if the file does not say.")]
DateOrderOption = Annotated[str | None, Option(help="day-first or month-first, if the dates leave it open.")]
DecimalOption = Annotated[str | None, Option(help="point or comma, if the numbers leave it open.")]
StampsOption = Annotated[str | None, Option(help="start (the default) or end: which end of its interval a time marks.")]
CumulativeOption = Annotated[
    bool | None, Option("--cumulative/--no-cumulative", help="Whether the values are a dial's running total.")
]
ThermFactorOption = Annotated[float | None, Option(help="The therms in one unit of a volume: about 1.03 for ccf.")]
HeaderRowOption = Annotated[int | None, Option(metavar="N", help="The line of the headings, if it is not found.")]
TimeFormatOption = Annotated[
    str | None, Option(metavar="FORMAT", help="How times are spelt, if not understood: '%d.%m.%Y %H.%M'.")
]
ScaleOption = Annotated[float | None, Option(help="A factor for the file's values: 0.1 if they are in tenths.")]
ThreadsOption = Annotated[int | None, Option(min=1, help="Threads to use. Default: one per core.")]
MemoryOption = Annotated[str | None, Option(help="Such as 2GB.")]
InPlaceOption = Annotated[bool, Option("--in-place", help="Leave Parquet usage where it is, and store a view of it.")]


def load(
    table: Annotated[str, Argument(help=f"One of: {', '.join(TABLES)}.")],
    files: Annotated[list[str], Argument(help="Files, folders, quoted patterns, or tables of the database.")],
    db: DatabaseOption,
    site: SiteOption = None,
    station: StationOption = None,
    fuel: FuelOption = None,
    unit: Annotated[str | None, Option(help="Such as kWh or therm, or F or C, if the file does not say.")] = None,
    time_zone: Annotated[
        str | None, Option(metavar="ZONE", help="The zone of times with no offset. Default: each site's own.")
    ] = None,
    date_order: DateOrderOption = None,
    decimal: DecimalOption = None,
    stamps: StampsOption = None,
    column: Annotated[
        list[str] | None, Option(metavar="OURS=THEIRS", help="The file's name for a column. Repeat for several.")
    ] = None,
    treat: Annotated[
        list[str] | None,
        Option(metavar="WORD=MEANING", help="What a heading or label means: import, export, net, skip or estimated."),
    ] = None,
    cumulative: CumulativeOption = None,
    therm_factor: ThermFactorOption = None,
    scale: ScaleOption = None,
    header_row: HeaderRowOption = None,
    time_format: TimeFormatOption = None,
    source_table: Annotated[
        str | None,
        Option("--table", metavar="NAME", help="The table or view to read, if the file is a DuckDB database."),
    ] = None,
    sheet: Annotated[str | None, Option(help="The sheet of a workbook, if several fit.")] = None,
    encoding: Annotated[str | None, Option(help="Such as cp1251, if it is not Unicode or Windows-1252.")] = None,
    corrects: Annotated[
        bool, Option("--corrects", help="Supersede stored rows for the same meter and time, or a site's projects.")
    ] = False,
    reread: Annotated[bool, Option("--reread", help="Read a file anew, in place of its earlier load only.")] = False,
    replace: Annotated[bool, Option("--replace", help="Empty the whole table first, of every earlier load.")] = False,
    in_place: InPlaceOption = False,
    config: ConfigOption = None,
    as_json: JsonOption = False,
    wait: WaitOption = 0,
    threads: ThreadsOption = None,
    memory_limit: MemoryOption = None,
) -> None:
    """Add files to an input table, and say what was understood. A file that is already loaded changes nothing."""
    tables: dict[str, Any] = {input_table(table).name: files}
    with (
        writing(db, threads=threads, memory_limit=memory_limit, wait=wait) as database,
        reporting_progress() as progress,
    ):
        progress(f"reading the {table}", 0, 1)
        summary = database.load(
            **tables,
            config=config,
            corrects=corrects,
            reread=reread,
            replace=replace,
            in_place=in_place,
            site=site,
            station=station,
            fuel=fuel,
            unit=unit,
            time_zone=time_zone,
            date_order=date_order,
            decimal=decimal,
            stamps=stamps,
            columns=_pairs(column or []),
            treat={word: meaning.strip() for word, _, meaning in (pair.rpartition("=") for pair in treat or [])},
            cumulative=cumulative,
            therm_factor=therm_factor,
            scale=scale,
            header_row=header_row,
            time_format=time_format,
            table=source_table,
            sheet=sheet,
            encoding=encoding,
        )
    for message in summary.warnings:
        warn(message)
    if as_json:
        say_json(summary.to_dict())
    else:
        say(summary)


def run_inputs(folder: Path | None, is_screening: bool, **flags: Any) -> Path | Building | None:
    """Return what `run` reads: a folder, one building, or nothing new."""
    given = {name: value for name, value in flags.items() if value not in (None, "", [])}
    if not given:
        return folder
    if folder is not None:
        raise CaltrackError(
            f"{_flag(next(iter(given)))} is for one building with no folder. For a folder, put reading options "
            "under [usage] or [weather] in its caltrack.toml."
        )
    if is_screening:
        given.setdefault("project_start", None)
    if absent := [name for name in ("usage", "weather", "project_start", "time_zone") if name not in given]:
        raise CaltrackError(f"To run one building, also give {', '.join(map(_flag, absent))}.")
    return Building(**given)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _pairs(given: list[str]) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise CaltrackError(f"--column pairs our name with the file's, as in value=Reading, not {pair}.")
    return {ours.strip(): theirs for ours, _, theirs in (pair.partition("=") for pair in given)}

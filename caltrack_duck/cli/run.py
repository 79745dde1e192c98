"""`caltrack-duck run`."""

from itertools import accumulate
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from caltrack_duck.cli import flag_groups, load
from caltrack_duck.cli.common import (
    ConfigOption,
    DatabaseOption,
    JsonOption,
    ModelsOption,
    WaitOption,
    reporting_progress,
    say,
    say_json,
    warn,
    writing,
)
from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.folder import read_settings
from caltrack_duck.shards.engine import Spark

# Inputs of this size are a few buildings, and get a file of small blocks.
_SMALL_BYTES = 1_000_000

_BUILDING = {
    "usage": Annotated[list[str] | None, Option(metavar="FILE", help="One building's usage, in place of a folder.")],
    "weather": Annotated[list[str] | None, Option(metavar="FILE", help="Its weather. Repeat either for several.")],
    "project_start": Annotated[str | None, Option(metavar="DATE", help="When its project began: 2024-01-31.")],
    "project_end": Annotated[str | None, Option(metavar="DATE", help="When it ended. Default: the start.")],
    "time_zone": Annotated[str | None, Option(metavar="ZONE", help="Its zone, such as America/Chicago.")],
    "site": load.SiteOption,
    "station": load.StationOption,
    "fuel": load.FuelOption,
    "unit": load.UnitOption,
    "temperature_unit": Annotated[str | None, Option(help="F or C, if the weather file does not say.")],
    "date_order": load.DateOrderOption,
    "decimal": load.DecimalOption,
    "stamps": load.StampsOption,
    "cumulative": load.CumulativeOption,
    "therm_factor": load.ThermFactorOption,
    "header_row": load.HeaderRowOption,
    "time_format": load.TimeFormatOption,
    "scale": load.ScaleOption,
    "temperature_scale": Annotated[float | None, Option(help="A factor for the temperatures: 0.1 for tenths.")],
}
LIMITS = {
    "threads": load.ThreadsOption,
    "memory_limit": Annotated[str | None, Option(help="Such as 2GB. On Spark it holds for each task too.")],
}
_SPARK = {
    "engine": Annotated[
        str | None, Option(help="duckdb (the default), or spark to share the sites out over executors.")
    ],
    "spark_master": Annotated[str | None, Option(metavar="URL", help="Default: as Spark is configured.")],
    "spark_results": Annotated[
        Path | None, Option(metavar="FOLDER", help="Where executors write Parquet. Default: beside the database.")
    ],
    "shards": Annotated[int | None, Option(min=1, help="Spark tasks to fit in. Default: by the inputs' size.")],
}
_COMMON_SETTINGS, *_OTHER_SETTINGS = flag_groups.of_settings()


@flag_groups.with_flags(
    _COMMON_SETTINGS,
    ("building", "One building, in place of a folder", _BUILDING),
    ("limits", "Threads and memory", LIMITS),
    ("spark", "Spark", _SPARK),
    *_OTHER_SETTINGS,
)
def run(
    db: DatabaseOption,
    folder: Annotated[Path | None, Argument(help="The input folder. Without it, the stored inputs are used.")] = None,
    models: ModelsOption = None,
    select: Annotated[
        list[str] | None, Option("--select", "-s", help="Rebuild only this model of the last run, and what follows it.")
    ] = None,
    in_place: load.InPlaceOption = False,
    same_settings: Annotated[
        bool, Option("--same-settings", help="Start from the last run's settings. Other flags override them.")
    ] = False,
    config: ConfigOption = None,
    require_meters: Annotated[
        int, Option(min=0, show_default=False, help="If fewer meters count, keep the last results and exit with 1.")
    ] = 0,
    as_json: JsonOption = False,
    wait: WaitOption = 0,
    help_all: flag_groups.HelpAllOption = False,
    *,
    settings: dict[str, Any],
    building: dict[str, Any],
    limits: dict[str, Any],
    spark: dict[str, Any],
) -> None:
    """Fit every meter's baseline, and store its savings.

    For example: caltrack-duck run inputs --db program.duckdb

    The folder holds a file for each of sites, projects, usage and weather. Every other option may be left out.
    For one building, give --usage, --weather, --project-start and --time-zone in its place. Numbers in
    brackets are clauses of CalTRACK 2.0.
    """
    inputs = load.run_inputs(folder, bool(settings.get("screen") or read_settings(config).get("screen")), **building)
    engine = _engine(limits["memory_limit"], **spark)
    with (
        writing(db, is_small=not db.exists() and _is_small(inputs), wait=wait, **limits) as database,
        reporting_progress() as progress,
    ):
        summary = database.run(
            inputs, in_place=in_place, engine=engine, progress=progress, models=models, select=select,
            same_settings=same_settings, config=config, require_meters=require_meters, **settings,
        )  # fmt: skip
    if summary.loaded.files and not as_json:
        say(f"{summary.loaded}\n")
    for message in summary.warnings:
        warn(message)
    first = "screening" if summary.screened else "stated_savings"
    if summary.events and not summary.portfolios and not summary.screened:
        first = "stated_event_savings"
    if as_json:
        say_json(summary.to_dict())
    else:
        say(f"{summary}\n\nResults are in {db}: start with {first}, and see findings for the reasons.")


def _is_small(inputs: object) -> bool:
    if not isinstance(inputs, Path):
        return inputs is not None
    sizes = (path.stat().st_size for path in inputs.rglob("*") if path.is_file())
    return all(total < _SMALL_BYTES for total in accumulate(sizes))


def _engine(
    memory_limit: str | None,
    engine: str | None,
    spark_master: str | None,
    spark_results: Path | None,
    shards: int | None,
) -> str | Spark:
    if engine == "spark":
        return Spark(spark_master, spark_results, shards, memory_limit)
    if spark_master or spark_results or shards:
        raise CaltrackError("--spark-master, --spark-results and --shards go with --engine spark.")
    return engine or "duckdb"

"""`caltrack-duck plan`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from caltrack_duck.cli import common, flag_groups, run


@flag_groups.with_flags(*flag_groups.of_settings(), ("limits", "Threads and memory", run.LIMITS))
def plan(
    db: common.DatabaseOption,
    saving: Annotated[float, Option(help="The saving that you expect, as a share of use: 0.05.")],
    folder: Annotated[Path | None, Argument(help="The input folder. Without it, the stored inputs are used.")] = None,
    precision: Annotated[float, Option(help="The margin to reach, as a share of the saving.")] = 0.25,
    participants: Annotated[
        list[int] | None, Option(help="A size of program. Repeat for several. Default: a range.")
    ] = None,
    participant_column: Annotated[
        str | None, Option(help="A column of sites. Only those where it is true, yes or 1 would enrol.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Draw margin against participants: .html, .png, .svg or .pdf.")
    ] = None,
    config: common.ConfigOption = None,
    as_json: common.JsonOption = False,
    wait: common.WaitOption = 0,
    help_all: flag_groups.HelpAllOption = False,
    *,
    settings: dict[str, Any],
    limits: dict[str, Any],
) -> None:
    """Find how many sites a program needs before its savings can be told from noise.

    For example: caltrack-duck plan inputs --db plan.duckdb --saving 0.05

    It runs placebo programs on your meters' history, and needs no projects. A stored run is left as it is.
    """
    if out:
        from caltrack_duck.planning import chart

        chart.check_name(out)
    with common.writing(db, wait=wait, **limits) as database, common.reporting_progress() as progress:
        made = database.plan(
            folder, saving=saving, precision=precision, participants=participants,
            participant_column=participant_column, config=config, progress=progress, **settings,
        )  # fmt: skip
    if out:
        chart.save(made.chart(), out)
    for message in made.warnings:
        common.warn(message)
    if as_json:
        common.say_json(made.to_dict())
    else:
        drawn = f"The chart is {out}." if out else "Add --out plan.html to draw it."
        common.say(f"{made}\n\nThe plan is in {db}, in the table plans. {drawn}")

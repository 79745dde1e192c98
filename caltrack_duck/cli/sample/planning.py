"""`caltrack-duck sample size` and `allocate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from caltrack_duck import api
from caltrack_duck.cli.sample import common
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output.files import replacing

if TYPE_CHECKING:
    from caltrack_duck.sampling import Plan

Cv = Annotated[float | None, Option(help="The assumed coefficient of variation. Default: 0.5.")]
Report = Annotated[Path | None, Option(metavar="FILE", help="Write BPA's minimum reporting items, as Markdown.")]
Characteristics = Annotated[str | None, Option(help="For the report: what defines the population.")]
IfMissed = Annotated[str | None, Option(help="For the report: what will be done if the target is missed.")]
PowerAnalysis = Annotated[str | None, Option(help="For the report: the parameters of any power analysis.")]
_NOT_ENROLMENT = (
    "This is how many units to inspect. For how many sites a program must enrol before its metered savings can be "
    "told from noise, use `caltrack-duck plan`."
)


def size(
    cv: Cv = None,
    proportion: Annotated[float | None, Option(help="The assumed rate, to size for a proportion.")] = None,
    error_ratio: Annotated[float | None, Option(help="The assumed error ratio, to size for a ratio.")] = None,
    precision: Annotated[float, Option(help="Relative; for a proportion, absolute.")] = 0.1,
    relative: Annotated[bool, Option("--relative", help="Take a proportion's precision as relative.")] = False,
    confidence: common.Confidence = 0.9,
    population: Annotated[int | None, Option(help="Count of all units. Default: very many.")] = None,
    rounding: Annotated[str, Option(help="bpa rounds up before the correction too; ump only after.")] = "bpa",
    z: common.Z = None,
    report: Report = None,
    characteristics: Characteristics = None,
    if_missed: IfMissed = None,
    power_analysis: PowerAnalysis = None,
    as_json: common.Json = False,
) -> None:
    """Find the size of a simple random sample."""
    from caltrack_duck import sampling

    with common.showing(as_json) as show:
        plan = sampling.simple_plan(
            cv, precision, confidence, population,
            proportion=proportion, error_ratio=error_ratio, relative=relative, rounding=rounding, z=z,
        )  # fmt: skip
        _write_report(plan, report, characteristics, if_missed, power_analysis)
        show(f"{plan}\n\n{_NOT_ENROLMENT}", plan.to_dict())


def allocate(
    table: Annotated[str, Argument(help="A file or table of strata; with --stratum or --size, of the population.")],
    db: common.Database = None,
    stratum: common.Stratum = None,
    size: common.Size = None,
    size_strata: Annotated[int, Option(help="How many strata to cut by size.")] = 1,
    certainty: Annotated[float | None, Option(help="Take every unit of this size or more.")] = None,
    n: Annotated[float | None, Option("--n", metavar="N", help="The units to share out.")] = None,
    precision: Annotated[float | None, Option(help="The relative precision to meet. Default: 0.1.")] = None,
    target: Annotated[
        list[str] | None, Option(metavar="COLUMN[:VALUE]=PRECISION", help="For reporting domains. Repeat for several.")
    ] = None,
    method: Annotated[str | None, Option(help="neyman, cost, proportional, savings or given.")] = None,
    cv: Annotated[
        float | None, Option("--cv", "--error-ratio", help="Each stratum's CV, or its error ratio to plan for a rate.")
    ] = None,
    confidence: common.Confidence = 0.9,
    minimum: Annotated[int, Option(help="The fewest units in a stratum.")] = 2,
    finite: Annotated[bool, Option(help="Use the finite population correction.")] = True,
    as_guides: Annotated[bool, Option("--as-guides", help="Round every share up, and do not reallocate.")] = False,
    z: common.Z = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Save the plan, for `sample draw --plan`.")] = None,
    report: Report = None,
    characteristics: Characteristics = None,
    if_missed: IfMissed = None,
    power_analysis: PowerAnalysis = None,
    as_json: common.Json = False,
) -> None:
    """Plan a stratified sample."""
    from caltrack_duck import sampling

    for path in (out, report):
        if path and path.resolve() == Path(table).resolve():
            raise CaltrackError(f"{path} is the input. Write to another file.")
    with common.showing(as_json) as show, common.database(db) as database:
        strata = table
        if stratum or size or size_strata != 1 or certainty is not None:
            strata = sampling.stratify(
                table, stratum=stratum, size=size, size_strata=size_strata, certainty=certainty, db=database
            )
        plan = sampling.allocate(
            strata, n=n, precision=precision, targets=_targets(target), method=method, cv=cv, confidence=confidence,
            minimum=minimum, finite=finite, as_guides=as_guides, z=z, db=database,
        )  # fmt: skip
        if out:
            with api.connect() as scratch:
                scratch.export(scratch.connection.from_df(plan.strata), out)
        _write_report(plan, report, characteristics, if_missed, power_analysis)
        show(str(plan), plan.to_dict())


def _targets(given: list[str] | None) -> dict[str, Any]:
    targets: dict[str, Any] = {}
    for name, text in common.pairs("--target", given).items():
        column, _, value = name.partition(":")
        if column in targets and not (value and isinstance(targets[column], dict)):
            raise CaltrackError(f"Give --target for all of {column} or for its values, not both.")
        precision = common.numbers("--target", [text])
        targets[column] = targets.get(column, {}) | {value: precision} if value else precision
    return targets


def _write_report(plan: "Plan", path: Path | None, *statements: str | None) -> None:
    if path is not None:
        with replacing(path) as scratch:
            scratch.write_text(plan.report(*statements), encoding="utf-8")

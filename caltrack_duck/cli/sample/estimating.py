"""`caltrack-duck sample estimate` and `realization`."""

from typing import Annotated

from typer import Argument, Option

from caltrack_duck import api
from caltrack_duck.cli.common import DatabaseOption
from caltrack_duck.cli.sample import common
from caltrack_duck.errors import CaltrackError

Target = Annotated[float, Option(help="The precision aimed at: relative, or for a proportion absolute.")]
SingleUnitCv = Annotated[float | None, Option(help="The CV to assume in a stratum with one evaluated unit.")]


def _column(meaning: str) -> object:
    return Option(metavar="COLUMN", help=meaning)


def _by_stratum(meaning: str) -> object:
    return Option(metavar="[STRATUM=]N", help=f"{meaning} Repeat for each stratum.")


def estimate(
    sample: Annotated[str, Argument(help="A file or table with one row per sampled unit.")],
    value: Annotated[str, _column("The measured value, such as verified savings.")],
    db: common.Database = None,
    statistic: Annotated[str | None, Option(help="mean, total, proportion, ratio or error_ratio.")] = None,
    ratio_to: Annotated[str | None, _column("The claimed value, for a ratio.")] = None,
    ratio_total: Annotated[list[str] | None, _by_stratum("The population's claimed total.")] = None,
    ratio_total_column: Annotated[str | None, _column("The claimed total of each row's stratum.")] = None,
    separate: Annotated[bool, Option("--separate", help="Use a ratio of its own in each stratum.")] = False,
    variance: Annotated[str, Option(help="For a combined ratio: centred, ump or shortcut.")] = "centred",
    stratum: common.Stratum = None,
    population_column: Annotated[str | None, _column("The count of all units in each row's stratum.")] = None,
    population: Annotated[list[str] | None, _by_stratum("The count of all units.")] = None,
    share: Annotated[list[str] | None, Option(metavar="STRATUM=SHARE", help="Reweight to these shares.")] = None,
    probability: Annotated[str | None, _column("Each unit's probability, in a Poisson sample.")] = None,
    cluster: Annotated[str | None, _column("Two-stage: the site that each row belongs to.")] = None,
    cluster_population: Annotated[str | None, _column("Two-stage: the count of all items at that site.")] = None,
    se: Annotated[str | None, _column("Two-stage: the standard error of each value.")] = None,
    phase_two: Annotated[str | None, _column("Two-phase: 1 for the units of the second phase.")] = None,
    domain: Annotated[list[str] | None, Option(metavar="COLUMN=VALUE", help="Estimate for these units.")] = None,
    drop_missing: Annotated[bool, Option("--drop-missing", help="Reweight around units with no value.")] = False,
    single_unit_cv: SingleUnitCv = None,
    exact: Annotated[bool | None, Option(help="Use an exact binomial interval. Default: for small counts.")] = None,
    confidence: common.Confidence = 0.9,
    target: Target = 0.1,
    z: common.Z = None,
    as_json: common.Json = False,
) -> None:
    """Estimate from a sample. The default is the mean, or with --ratio-to the ratio."""
    from caltrack_duck import sampling

    if ratio_total and ratio_total_column:
        raise CaltrackError("Give only one of --ratio-total and --ratio-total-column.")
    with common.showing(as_json) as show, common.database(db) as database:
        result = sampling.estimate(
            sample,
            value,
            statistic=statistic,
            ratio_to=ratio_to,
            ratio_total=ratio_total_column or common.numbers("--ratio-total", ratio_total),
            separate=separate,
            variance=variance,
            stratum=stratum,
            population_column=population_column,
            population=common.numbers("--population", population),
            shares=common.numbers("--share", share),
            probability=probability,
            cluster=cluster,
            cluster_population=cluster_population,
            se=se,
            phase_two=phase_two,
            domain=common.pairs("--domain", domain),
            drop_missing=drop_missing,
            single_unit_cv=single_unit_cv,
            exact=exact,
            confidence=confidence,
            target=target,
            z=z,
            db=database,
        )
        show(str(result), result.to_dict())


def realization(
    db: DatabaseOption,
    claimed: Annotated[str, _column("The column of sites or projects with the claims, in site_savings' unit.")],
    fuel: Annotated[str | None, Option(help="The fuel claimed, if the results have several.")] = None,
    method: Annotated[str | None, Option(help="Use this method alone, and not each meter's first.")] = None,
    stratum: common.Stratum = None,
    plan: common.PlanFile = None,
    annualize: Annotated[bool, Option("--annualize", help="The claims are for a year: prorate them.")] = False,
    group_by: Annotated[
        list[str] | None, _column("A column of sites to give a rate for each value of. Default: the run's.")
    ] = None,
    single_unit_cv: SingleUnitCv = None,
    confidence: Annotated[float | None, Option(help="Level of confidence. Default: the run's.")] = None,
    target: Target = 0.1,
    as_json: common.Json = False,
) -> None:
    """Compare metered savings with claims. It gives the realization rate and verified total."""
    from caltrack_duck import sampling

    with common.showing(as_json) as show, api.connect(db, read_only=True) as database:
        result = sampling.realization_rate(
            database, claimed, fuel=fuel, method=method, stratum=stratum, plan=plan, annualize=annualize,
            single_unit_cv=single_unit_cv, confidence=confidence, target=target, group_by=group_by,
        )  # fmt: skip
        show(str(result), result.to_dict())

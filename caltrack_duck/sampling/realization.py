"""A program's realization rate and verified total: stated savings against the claims in `sites`."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from caltrack_duck.api import Database
from caltrack_duck.display.text import aligned, printable
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output import figures
from caltrack_duck.output.results import Results
from caltrack_duck.sampling import checks, strata, strata_table
from caltrack_duck.sampling.display import figure
from caltrack_duck.sampling.estimation import estimate
from caltrack_duck.sampling.intervals import Estimate, critical_value
from caltrack_duck.sampling.queries import Sql
from caltrack_duck.sampling.sources import opened_sites
from caltrack_duck.sampling.tables import Row, Table
from caltrack_duck.storage import catalog

# Twelve whole bills can fall a month short of a year.
_YEAR_DAYS, _SLACK_DAYS = 365, 35
_LARGEST_RATE = 10
_BLANK = "(blank)"


@dataclass(frozen=True)
class Realization:
    fuel: str
    unit: str
    claimed_total: float
    rate: Estimate
    verified_total: Estimate
    basis: str = "standard"
    # Each has a group_column, group_value, claimed_total, rate, verified_total, and the correlation of sites' errors.
    groups: tuple[dict[str, Any], ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return _plain(vars(self)) | {"groups": [_plain(group) for group in self.groups]}

    def __str__(self) -> str:
        rows = [
            [
                f"{group['group_column']} {printable(group['group_value'])}",
                *map(figure, (group["claimed_total"], group["verified_total"].estimate, group["rate"].estimate)),
                f"{figure(group['rate'].lower)} to {figure(group['rate'].upper)}",
            ]
            for group in self.groups
        ]
        header = ["group", "claimed", "verified", "rate", "interval"]
        return "\n".join(
            [
                f"Claimed {self.fuel} savings: {figure(self.claimed_total)} {self.unit}",
                *map(str, (self.rate, self.verified_total)),
                *(aligned([header, *rows], {1, 2, 3, 4}) if rows else []),
                f"The intervals cover sampling, and the error of the {self.basis} figure that was metered. "
                + figures.meanings()[self.basis],
            ]
        )


def realization_rate(
    db: Database,
    claimed: str,
    *,
    fuel: str | None = None,
    method: str | None = None,
    stratum: str | None = None,
    plan: Any = None,
    annualize: bool = False,
    single_unit_cv: float | None = None,
    confidence: float | None = None,
    target: float | None = 0.1,
    group_by: str | Sequence[str] | None = None,
) -> Realization:
    """Compare the stated savings with the column `claimed` of `sites` or `projects`, which is in the same unit.

    The population is the sites with a claim, and the sample is those that have stated savings. Give the `stratum`
    column or the `plan` if the metered sites were chosen by strata. `annualize` says that the claims are for a year.
    `group_by` names columns of `sites` to give a rate for each value of; by default, the run's.
    The interval covers both sampling and the error of the metered savings (UMP 8.6).
    """
    checks.at_most_one(stratum=stratum, plan=plan)
    if not (catalog.find(db.connection, "site_savings") and catalog.find(db.connection, "runs")):
        raise CaltrackError("The database has no site_savings. Make them with `caltrack-duck run`.")
    planned = None if plan is None else strata_table.read_plan(plan, db)
    results = Results(db.connection, method=method)
    with opened_sites(db, claimed) as sites:
        run_settings = json.loads(sites.rows("last_run")[0]["settings"])
        stated = _stated(results, fuel, method)
        # The run's intervals become standard errors as if they were normal, so a census keeps the stated width.
        options = {
            "critical": critical_value(run_settings["confidence"]),
            "annualize": annualize,
            "fuel": stated["fuel"],
        }
        options |= {"year_days": _YEAR_DAYS, "shortest": _YEAR_DAYS - _SLACK_DAYS, "longest": _YEAR_DAYS + _SLACK_DAYS}
        claims, metered = _claims(sites, claimed, stratum, planned), Sql(results.source("stated_site_savings"))
        program = sites.view(sites.query("program", claims=claims, stated_sites=metered, **options), "table")
        totals = sites.rows("program_strata", program=program, **options)
        _check_program(totals, claimed, annualize)
        design = {
            "population": {row["stratum"]: row["sites"] for row in totals if row["stratum"] is not None},
            "single_unit_cv": single_unit_cv,
            "confidence": run_settings["confidence"] if confidence is None else confidence,
            "target": target,
            "db": db,
        }
        [whole] = _rates(sites, program, None, {_BLANK: stated["uncertainty"]}, 0, design)
        groups = []
        for column in [group_by] if isinstance(group_by, str) else group_by or run_settings["group_by"]:
            margins = {
                row["group_value"] or _BLANK: row["uncertainty"]
                for row in results.table("stated_group_savings")
                if (row["group_column"], row["fuel"]) == (column, stated["fuel"])
            }
            groups += _rates(sites, program, column, margins, whole["correlation"], design)
    if abs(rate := whole["rate"].estimate) > _LARGEST_RATE:
        checks.warn(f"Metered savings are {figure(rate)} times the claims. Is {claimed} in {stated['unit']}?")
    return Realization(
        *(stated["fuel"], stated["unit"], whole["claimed_total"], whole["rate"], whole["verified_total"]),
        basis=stated["basis"],
        groups=tuple(groups),
    )


def _stated(results: Results, fuel: str | None, method: str | None) -> Row:
    if not (fuels := {row["fuel"]: row for row in results.table("stated_savings")}):
        raise CaltrackError(
            f"site_savings has no meter whose status is ok{f' by the method {method}' if method else ''}."
        )
    if fuel is None and len(fuels) > 1:
        raise CaltrackError(f"The results cover {' and '.join(sorted(fuels))}. Name the fuel that the claims are for.")
    return fuels[checks.choice("fuel", fuel or next(iter(fuels)), fuels)]


def _rates(
    sites: Table, program: Sql, column: str | None, margins: dict[str, float | None], usual: float, design: Row
) -> list[Row]:
    """Return the rate of each value of a column. Sites' errors are taken to be as correlated as the group's stated
    margin implies, or where it has none, to have the `usual` correlation."""
    texts = {"site_id": sites.text("site_id"), "group_value": sites.text(column) if column else _BLANK}
    grouped = sites.view(sites.query("grouped_program", program=program, blank=_BLANK, **texts))
    rates = []
    for group in sites.rows("program_groups", program=grouped):
        if not group["metered"] or (column and group["metered"] < min(2, group["sites"])):
            if group["sites"]:
                checks.warn(f"{column} {group['group_value']} has too few metered sites for a rate.")
            continue
        scale, correlation = _error_parts(margins.get(group["group_value"]), group, usual)
        own = scale * math.sqrt(1 - correlation)
        rate = estimate(
            sites.connection.sql(f"select * replace ({own} * se as se) from {grouped} where is_sampled"),
            "savings",
            ratio_to="prorated_claim",
            se="se",
            stratum="stratum",
            domain={"group_value": group["group_value"]} if column else None,
            **design,
        )
        rate = replace(rate, se=math.hypot(rate.se, scale * math.sqrt(correlation) * group["shared_se"]))
        rates.append(
            {
                "group_column": column,
                "group_value": group["group_value"],
                "claimed_total": group["claimed"],
                "rate": replace(rate, statistic="realization_rate"),
                "verified_total": replace(rate * group["claimed"], statistic="verified_total"),
                "correlation": correlation,
            }
        )
    return rates


def _error_parts(margin: float | None, group: Row, usual: float) -> tuple[float, float]:
    """Return the multiple of each site's margin, and the correlation of sites, at which they add up to `margin`."""
    low, high = group["in_squares"], group["in_full"]
    if margin is None or not low:
        return 1, usual
    correlation = min(max((margin**2 - low) / (high - low), 0), 1) if high > low * (1 + 1e-9) else 0
    return margin / math.sqrt(low + correlation * (high - low)), correlation


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value.to_dict() if isinstance(value, Estimate) else value for name, value in values.items()}


def _claims(sites: Table, claimed: str, stratum: str | None, planned: list[Row] | None) -> Sql:
    """Return a view of the sites that have a claim, each with its stratum."""
    sites.check(sites.numeric(claimed, if_missing=None))
    table = sites.narrowed(Sql(f"{sites.number(claimed)} is not null"), f"The list of sites with {claimed}")
    stratum, size = (planned[0].get("stratum_column"), planned[0].get("size_column")) if planned else (stratum, None)
    units = table.view(strata.unit_query(table, stratum=stratum, size=size, unit_id="site_id"))
    if planned:
        units, _ = strata.assign(table, units, planned)
    columns = {"site_id": table.text("site_id"), "claimed": table.number(claimed)}
    return table.view(table.query("claims", units=units, is_planned=bool(planned), **columns))


def _check_program(totals: list[Row], claimed: str, annualize: bool) -> None:
    claiming = [row for row in totals if row["stratum"] is not None]
    sites, metered, off_year = (sum(row[name] for row in claiming) for name in ("sites", "metered", "off_year"))
    if not metered:
        raise CaltrackError(f"No site with {claimed} has a meter whose status is ok. Check the column and the fuel.")
    if unknown := [site for row in claiming for site in row["without_uncertainty"] or []]:
        raise CaltrackError(f"site_savings has no uncertainty for site {checks.listed(unknown)}, so the rate has none.")
    if unclaimed := sum(row["metered"] for row in totals) - metered:
        checks.warn(f"Metered sites with no {claimed} are left out: {unclaimed:,}.")
    if metered < sites:
        checks.warn(
            f"Sites with a claim but no usable meter: {sites - metered:,} of {sites:,}. "
            "They are taken to realize their claims as the metered sites do."
        )
    if off_year and not annualize:
        checks.warn(
            f"Sites whose savings do not cover about a year: {off_year:,} of {metered:,}. "
            "If the claims are annual, give --annualize."
        )

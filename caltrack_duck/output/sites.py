"""Gathers what the results say about chosen sites."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from caltrack_duck.display.blocks import Outcome
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.output import additions, event_totals, explainers
from caltrack_duck.output.results import Results

_TABLES = ("site_windows", "baseline_models", "uncertainty_terms", "screening")
_SEVERITIES = ("error", "warning", "info")


@dataclass(frozen=True)
class Site:
    site_id: str
    station: Row
    findings: list[Row]  # those that are not about one fuel
    meters: list[Meter]
    outcomes: list[Outcome]


def require_known(results: Results, site_ids: Iterable[str]) -> None:
    known = {row["site_id"] for row in results.query("site_ids")}
    for site_id in site_ids:
        if site_id not in known:
            hint = suggest(str(site_id), sorted(known)) or " The table site_savings lists them."
            raise CaltrackError(f"The results have no site {site_id!r}.{hint}")


def read(results: Results, site_ids: list[str]) -> list[Site]:
    require_known(results, site_ids)
    if not site_ids:
        return []
    tables = {name: _grouped(results.table(name, site_ids)) for name in _TABLES}
    for method, explainer in explainers.by_method().items():
        tables |= {name: _grouped(results.table(name, site_ids), method) for name in explainer.tables}
    for addition in additions.listed():
        tables |= {name: _grouped(results.table(name, site_ids)) for name in addition.tables}
    tables["load_shape"] = _grouped(results.query("site_load_shapes", sites=site_ids))
    tables["event_totals"] = _grouped(
        [row | {"fuel": "electricity"} for row in event_totals.of_sites(results, site_ids)]
    )
    tables["months"] = _grouped(results.table("stated_site_monthly_savings", site_ids))
    tables["stated"] = _grouped(
        [row | {"method": None, "by": row["method"]} for row in results.table("stated_site_savings", site_ids)]
    )
    periods = _grouped(results.query("periods", sites=site_ids))
    findings = _grouped(results.table("findings", site_ids))
    stations = {row["site_id"]: row for row in results.table("station_matches", site_ids)}
    meters = defaultdict(list)
    for key, (savings,) in _grouped(results.table("site_savings", site_ids)).items():
        found = _gravest_first(findings[key] + findings[(*key[:2], None)])
        keys = dict.fromkeys([key, (*key[:2], None), (key[0], None, None)])
        own = {name: [row for each in keys for row in tables[name][each]] for name in tables}
        meters[key[0]].append(Meter(savings, periods[key], found, own))
    outcomes = [addition.whole_sites(results, site_ids) for addition in additions.listed()]
    return [
        Site(
            site_id,
            stations.get(site_id, {}),
            _gravest_first(findings[site_id, None, None]),
            sorted(meters[site_id], key=_precedence),
            [by_site[site_id] for by_site in outcomes if site_id in by_site],
        )
        for site_id in site_ids
    ]


def _grouped(rows: list[Row], method: str | None = None) -> dict[tuple[str | None, ...], list[Row]]:
    """Key rows by site, fuel and method. A method's own table need not name it."""
    groups: dict[tuple[str | None, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[row["site_id"], row.get("fuel"), row.get("method", method)].append(row)
    return groups


def _precedence(meter: Meter) -> tuple[str, bool, bool, bool]:
    """Each fuel's first method is the one that speaks for it."""
    return meter.savings["fuel"] or "", not meter.stated, meter.savings["status"] != "ok", not meter.model


def _gravest_first(findings: list[Row]) -> list[Row]:
    return sorted(findings, key=lambda finding: _SEVERITIES.index(finding["severity"]))

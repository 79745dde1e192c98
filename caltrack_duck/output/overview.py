"""The report's tables: where meters fell out, warnings, and the run behind it all."""

import json
from typing import Any

from caltrack_duck.display.blocks import Table
from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import amounts, code_name, counted, method_name, number, sentence_case, unit_name
from caltrack_duck.output.results import Results
from caltrack_duck.settings import defaults, text

_MOST_CASES = 200


def methods(results: Results) -> Table:
    """Each method's own total, before any correction."""
    rows = results.table("portfolio_savings")
    margins = {"uncertainty": "±"}
    if any(row.get("empirical_uncertainty") is not None for row in rows):
        margins["empirical_uncertainty"] = "Empirical ±"
    lines = [
        [
            *(sentence_case(row["fuel"]), method_name(row["method"]), f"{row['sites']:,}"),
            *amounts(row["savings"], *(row[name] for name in margins)),
            unit_name(row["unit"]),
        ]
        for row in rows
    ]
    header = ["Fuel", "Method", "Sites", "Savings", *margins.values(), "Unit"]
    return Table(header, lines, right=tuple(range(2, len(header) - 1)))


def remedies(results: Results) -> list[Row]:
    """Each reason for which meters lack a figure: its remedy once, and what is missing at each."""
    found = []
    for row in results.query("remedies", most=_MOST_CASES):
        if row["code"] != "no_project" or not results.has("event_savings"):
            site, fuel = (row["cases"][0][name] for name in ("site_id", "fuel"))
            cases = [[case["site_id"] or "", _about(case, row["remedy"] or "")] for case in row["cases"]]
            noun = "meter" if fuel else "site" if site else "program"
            title = f"{code_name(row['code'])}: {counted(row['meters'], noun)}"
            first, rest = (Table(["Site", "Why"], part) for part in (cases[:3], cases[3:]))
            found.append(row | {"title": title, "first": first, "rest": rest})
    return found


def warnings(results: Results) -> Table:
    lines = [
        [
            code_name(row["code"]),
            row["clause"] or "",
            f"{row['sites']:,}" if row["sites"] else "",
            row["site_id"] or "",
            _about(row),
        ]
        for row in results.query("warnings")
    ]
    return Table(["Warning", "Clause", "Sites", "Site", "Example"], lines, right=(2,))


def _about(finding: Row, remedy: str = "") -> str:
    """Name the fuel and method, since the message may not be true of the site's others."""
    meter = ", ".join(filter(None, [sentence_case(finding["fuel"]), method_name(finding.get("method") or "")]))
    return f"{meter}{': ' if meter else ''}{finding['message'].removesuffix(remedy)}"


def months(results: Results) -> Table:
    rows = results.table("stated_monthly_savings")
    fuels, cells = sorted({(row["fuel"], unit_name(row["unit"])) for row in rows}), {}
    for row in rows:
        cells[row["month"], row["fuel"]] = [number(row["savings"]), number(row["cumulative_savings"])]
    lines = [
        [f"{month:%b %Y}", *(cell for fuel, _ in fuels for cell in cells.get((month, fuel), ["", ""]))]
        for month in sorted({row["month"] for row in rows})
    ]
    header = ["Month", *(name for fuel, unit in fuels for name in (f"{sentence_case(fuel)} ({unit})", "To date"))]
    return Table(header, lines, right=tuple(range(1, len(header))))


def settings(results: Results) -> list[Row]:
    """Those that were changed come first: a reviewer looks for departures from the standard."""
    usual = defaults()
    rows = [
        {"name": name, "value": text(value), "is_changed": _listed(value) != _listed(usual.get(name, value))}
        for name, value in results.settings.items()
    ]
    return sorted(rows, key=lambda row: not row["is_changed"])


def inputs(run: Row) -> Table:
    """One line per table. Paths stay out, because a report is sent to other people."""
    lines = []
    loads = json.loads(run["inputs"])
    for table in dict.fromkeys(load["input_table"] for load in loads):
        parts = [load for load in loads if load["input_table"] == table]
        fingerprint = str(parts[0]["fingerprint"] or "")[:16] if len(parts) == 1 else f"{len(parts):,} sources"
        lines.append([table, f"{sum(load['rows'] or 0 for load in parts):,}", fingerprint])
    return Table(["Input", "Rows", "Fingerprint"], lines, right=(1,))


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]

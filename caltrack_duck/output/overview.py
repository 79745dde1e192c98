"""The report's tables: where meters fell out, warnings, and the run behind it all."""

import json
from typing import Any

from caltrack_duck.display.blocks import Table
from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import amounts, code_name, method_name, sentence_case, unit_name
from caltrack_duck.output.results import Results
from caltrack_duck.settings import defaults, text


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


def attrition(results: Results) -> Table:
    """A column per fuel and method, from all its meters down to those that count."""
    rows = results.query("attrition")
    portfolios = sorted({(row["fuel"] or "", row["method"]) for row in rows})

    def line(label: str, clause: str, picked: list[Row], form: str, zero: str) -> list[str]:
        counts = [sum(row["meters"] for row in picked if (row["fuel"] or "", row["method"]) == p) for p in portfolios]
        return [
            f"{label} ({clause})" if clause else label,
            *(form.format(count) if count else zero for count in counts),
        ]

    lines = [line("Sites with usage", "", rows, "{:,}", "0")]
    for reason, clause in dict.fromkeys((row["reason"], row["clause"]) for row in rows if row["status"] != "ok"):
        picked = [row for row in rows if row["reason"] == reason]
        lines.append(line(code_name(reason), clause or "", picked, "−{:,}", ""))
    lines.append(line("Sites counted", "", [row for row in rows if row["status"] == "ok"], "{:,}", "0"))
    header = [
        "Rule (clause)",
        *(f"{sentence_case(fuel) or 'No fuel'}, {method_name(method)}" for fuel, method in portfolios),
    ]
    return Table(header, lines, right=tuple(range(1, len(header))))


def warnings(results: Results) -> Table:
    has_several = len(results.table("portfolio_savings")) > 1
    lines = [
        [
            code_name(row["code"]),
            row["clause"] or "",
            f"{row['sites']:,}" if row["sites"] else "",
            row["message"] if row["site_id"] is None else f"{_meter(row, has_several)}: {row['message']}",
        ]
        for row in results.query("warnings")
    ]
    return Table(["Warning", "Clause", "Sites", "Example"], lines, right=(2,))


def _meter(finding: Row, has_several: bool) -> str:
    """Name the fuel and method where there are others, of which the warning may not be true."""
    parts = [finding["fuel"], finding["method"] and method_name(finding["method"])] if has_several else []
    return ", ".join([f"Site {finding['site_id']}", *filter(None, parts)])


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

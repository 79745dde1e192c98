"""The rows of the report's table of sites."""

from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import method_name, share, shared_decimals, unit_name
from caltrack_duck.output import event_totals
from caltrack_duck.output.results import Results


def rows(results: Results, has_only_events: bool, chosen: list[str], most: int) -> list[Row]:
    """Return at most `most` results, and always those of the `chosen` sites."""
    name = "event_sites" if has_only_events else "screened_meters" if results.has("screening") else "meters"
    found = results.query(name, sites=chosen, most=most)
    if has_only_events:
        called = {row["site_id"]: row for row in found}
        found = [
            called[total["site_id"]]
            | {column: total[column] for column in ("events", "counterfactual", "savings", "uncertainty", "unit")}
            | {"group": event_totals.label(total) if total["group_column"] else None}
            for total in event_totals.of_sites(results, list(called))
        ]
    named = [row | {"unit": unit_name(row["unit"]), "method": method_name(row["method"])} for row in found]
    return [_rounded(row) if "savings" in row else row for row in named]


def _rounded(row: Row) -> Row:
    """Leave out the digits that the table never shows."""
    decimals, fraction = (
        shared_decimals(row["savings"], row["uncertainty"]),
        share(row["savings"], row.pop("counterfactual")),
    )
    amounts = {name: row[name] and round(row[name], decimals or None) for name in ("savings", "uncertainty")}
    return row | amounts | {"decimals": decimals, "fraction": fraction and round(fraction, 3)}

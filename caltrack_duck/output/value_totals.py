"""What the summary, the report and a statement say that savings are worth."""

from dataclasses import dataclass

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import amounts, words
from caltrack_duck.output.results import Results


@dataclass(frozen=True)
class Worth:
    name: str
    source: str  # what is priced
    amount: str
    note: str


def worth(row: Row, projects: str) -> Worth:
    """`row` is of a table of stated value, and `projects` names what it prices if that is not grid events."""
    events = "grid events" if row.get("site_id") else f"all events of {row.get('program')}"
    source = events if row.get("program") else projects
    if row["value"] is None:
        return Worth(row["name"], source, "unknown", "some savings have no rate")
    value, margin = amounts(row["value"], row["uncertainty"])
    amount = f"{value}{'' if row['uncertainty'] is None else f' ± {margin}'} {row['unit']}"
    notes = {row["basis"]: row["basis"] != "standard", "at mean rates": row["is_coarse"]}
    return Worth(row["name"], source, amount, ", ".join(note for note, applies in notes.items() if applies))


def totals(results: Results) -> list[Worth]:
    rows = sorted(results.table("stated_value"), key=lambda row: (row["name"], row["program"] or "", row["fuel"]))
    return [worth(row, words(row["fuel"])) for row in rows]


def summary_lines(results: Results) -> list[str]:
    rows = [[row.name, row.source, row.amount, row.note] for row in totals(results)]
    return [f"Value, with the {results.interval}", *(f"  {line}" for line in aligned(rows, {2}))] if rows else []

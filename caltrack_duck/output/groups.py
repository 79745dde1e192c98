"""The stated savings by group."""

from caltrack_duck.display.blocks import Table
from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import amounts, percent, sentence_case, share, unit_name
from caltrack_duck.output import figures
from caltrack_duck.output.results import Results

MOST_GROUPS = 25


def read(results: Results) -> list[Row]:
    """Return each column's largest groups."""
    return [
        row
        | {"fraction": share(row["savings"], row["counterfactual"])}
        | {"margin": share(row["uncertainty"], row["counterfactual"])}
        for row in results.query("groups", most=MOST_GROUPS)
    ]


def note(rows: list[Row], interval: str) -> str:
    """Say which intervals one column's charts show."""
    names = " or ".join(dict.fromkeys(figures.interval_name(row["basis"], interval) for row in rows))
    if (count := rows[0]["column_groups"]) <= MOST_GROUPS:
        return f"Lines show {names}."
    return f"Lines show {names}. These are the {MOST_GROUPS} largest of {count:,}; stated_group_savings has them all."


def table(rows: list[Row]) -> Table:
    lines = [
        [
            *(row["group_value"], row["fuel"], f"{row['sites']:,}"),
            *amounts(row["savings"], row["uncertainty"]),
            *(unit_name(row["unit"]), percent(row["fraction"]), row["basis"]),
        ]
        for row in rows
    ]
    header = ["Fuel", "Sites", "Savings", "±", "Unit", "Of expected use", "Interval"]
    return Table([sentence_case(rows[0]["group_column"]), *header], lines, right=(2, 3, 4, 6))

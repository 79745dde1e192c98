"""What the summary and the report say of the meters that are listed for review."""

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import counted, date_span, number, unit_name, words
from caltrack_duck.output.results import Results

_MOST_IN_SUMMARY = 5


def listed(results: Results) -> list[Row]:
    return results.query("listed") if results.has("to_review") else []


def at_stake(row: Row) -> str:
    return "" if row["energy_at_stake"] is None else f"{number(row['energy_at_stake'])} {unit_name(row['unit'])}"


def shares(results: Results) -> list[str]:
    """Say how much of each total comes from listed sites."""
    sentences = []
    for row in results.table("stated_savings"):
        if row["listed_sites"]:
            fraction = row["listed_savings"] / row["savings"] if row["savings"] else 0
            sentences.append(
                f"Of the {words(row['fuel'])} total, {number(row['listed_savings'])} {unit_name(row['unit'])}"
                f"{f' ({fraction:.0%})' if fraction > 0 else ''} comes from {counted(row['listed_sites'], 'site')} "
                "listed for review."
            )
    return sentences


def summary_lines(results: Results) -> list[str]:
    if not (rows := [row for row in listed(results) if row["decision"] is None and row["status"] == "ok"]):
        return []
    cells = [
        [at_stake(row), row["site_id"], row["fuel"], words(row["code"]), date_span(row["first_date"], row["last_date"])]
        for row in rows[:_MOST_IN_SUMMARY]
    ]
    more = len(rows) - len(cells)
    last = f"{f'And {more:,} more. ' if more > 0 else ''}The table to_review says what to do about each."
    return ["To review, by energy at stake", *(f"  {line}" for line in [*aligned(cells, {0}), last])]

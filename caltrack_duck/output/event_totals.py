"""What the summary and the report say of each program's grid events."""

from itertools import groupby
from operator import itemgetter

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import counted, percent, share, shared_decimals, words
from caltrack_duck.output import figures
from caltrack_duck.output.results import Results

# A column of grid_events with more values than this is a note, and not a way to group.
_MOST_GROUPS = 6


def seasons(results: Results) -> list[Row]:
    """Return each program's total by the first baseline asked for, and then its groups'."""
    return results.query("event_seasons", most=_MOST_GROUPS) if results.has("season_event_savings") else []


def is_all_there_is(results: Results) -> bool:
    """Whether the run measured events and no project."""
    return results.has("event_savings") and not results.query("project_count")[0]["meters"]


def participants(results: Results, chosen: list[str], most: int) -> list[Row]:
    """Return the rows of the table of sites, for a run that has only events."""
    rows = []
    for row in results.query("event_sites", sites=chosen, most=most):
        decimals, fraction = shared_decimals(row["savings"], None), share(row["savings"], row.pop("expected"))
        savings = row["savings"] and round(row["savings"], decimals)
        rows.append(row | {"savings": savings, "decimals": decimals, "fraction": fraction and round(fraction, 3)})
    return rows


def opposed_groups(season: Row, every: list[Row]) -> list[str]:
    """A total hides groups that moved in opposite ways, such as a tariff's high and low prices."""
    sentences = []
    own = [row for row in every if row["program"] == season["program"] and row["group_column"]]
    for _, rows in groupby((row for row in own if row["savings"] is not None), itemgetter("group_column")):
        groups = [(row, figures.of(row)) for row in rows]
        if len({each.savings > 0 for _, each in groups if each.differs_from_zero}) > 1:
            parts = [f"in {event_count(row)} with {label(row)} they {each.change}" for row, each in groups]
            sentences.append(f"That total nets opposite changes: {'; '.join(parts)}.")
    return sentences


def trust(results: Results) -> str:
    totals = [figures.of(row) for row in seasons(results) if row["group_column"] is None and row["savings"] is not None]
    sentences = []
    if any(total.margin is not None for total in totals):
        sentences.append(f"Each ± is a {results.interval}, measured on like days with no event.")
    if corrected := sum(total.basis == "corrected" for total in totals):
        which = "The figures" if corrected == len(totals) else f"The figures of {counted(corrected, 'program')}"
        sentences.append(f"{which} are net of what changed at sites outside the program.")
    return " ".join(sentences)


def next_steps(results: Results, scope: Row) -> list[str]:
    totals = [row for row in seasons(results) if row["group_column"] is None]
    measured, steps = [figures.of(row) for row in totals if row["savings"] is not None], []
    if unmeasured := scope["sites"] - scope["measured"]:
        steps.append(f"Look into the {counted(unmeasured, 'site')} that could not be measured, in the table of sites.")
    if missed := sum(row["events_called"] - row["events"] for row in totals):
        steps.append(f"Look into the {counted(missed, 'event')} with no savings, in event_savings and findings.")
    others = results.query("scope")[0]["sites"] - scope["sites"]
    if results.settings.get("comparison") == "none" and others >= results.settings["min_pool_sites"]:
        steps.append("Run with --comparison adjusted, to correct for what changed at the sites outside the program.")
    if not all(total.differs_from_zero for total in measured):
        steps.append("Claim no saving where it cannot be told from zero.")
    return steps or ["Nothing is outstanding. To write a page for a customer, run report with --statement SITE."]


def label(season: Row) -> str:
    if season["group_column"] is None:
        return str(season["program"])
    return f"{words(season['group_column'])} {season['group_value'] or '(none)'}"


def event_count(season: Row) -> str:
    called = counted(season["events_called"], "event")
    return called if season["events"] == season["events_called"] else f"{season['events']:,} of {called}"


def summary_lines(results: Results, confidence: float) -> list[str]:
    if not (totals := seasons(results)):
        return []
    rows = [["  " * bool(row["group_column"]) + label(row), event_count(row), *_amounts(row)] for row in totals]
    baseline = results.settings["event_baseline"][0]
    errors = [row for row in results.table("event_baseline_errors") if _is_used(row, baseline)]
    notes = [
        f"{row['program']}: {row['baseline']} errs by {percent(row['corrected_rmse'] or row['rmse'])} "
        "of the load on like days with no event."
        for row in errors
        if row["auto_events"] == max(each["auto_events"] for each in errors if each["program"] == row["program"])
    ]
    lines = [*aligned(rows, {1, 2, 3}), *notes]
    return [f"Grid events, with the {confidence * 100:g}% interval", *(f"  {line}" for line in lines)]


def _is_used(errors: Row, baseline: str) -> bool:
    return bool(errors["auto_events"]) if baseline == "auto" else errors["baseline"] == baseline


def _amounts(season: Row) -> list[str]:
    if season["savings"] is None:
        return ["no savings", "", ""]
    total = figures.of(season)
    fraction = share(total.savings, total.expected)
    of_expected = "" if fraction is None else f"{percent(fraction)} of expected use"
    return [total.amount.replace("−", "-"), of_expected, "corrected" * (total.basis == "corrected")]

"""What the summary and the report say of each program's grid events."""

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import counted, percent, share, words
from caltrack_duck.output import figures
from caltrack_duck.output.results import Results

# A column of grid_events with more values than this is a note, and not a way to group.
_MOST_GROUPS = 6
APART = "Events that asked for more use, or drew it, are not netted against those that asked for less."


def seasons(results: Results) -> list[Row]:
    """Return each program's total, unless that nets opposite events, and then its groups'."""
    rows = results.query("event_seasons", most=_MOST_GROUPS) if results.has("season_event_savings") else []
    return [row for row in rows if row["leads"] or not row["parted_by"]]


def measured(results: Results) -> list[Row]:
    """Return the figures that speak for each program."""
    return [row for row in seasons(results) if row["leads"] and row["savings"] is not None]


def of_sites(results: Results, site_ids: list[str]) -> list[Row]:
    """Return each participant's total, or its groups' where the program's events are kept apart."""
    parted_by = {row["program"]: row["parted_by"] for row in seasons(results)}
    groups = [
        row | {"uncertainty": None}
        for row in results.table("stated_site_event_groups", site_ids)
        if row["group_column"] == parted_by[row["program"]]
    ]
    parted = {row["site_id"] for row in groups}
    return groups + [row for row in results.table("stated_event_savings", site_ids) if row["site_id"] not in parted]


def is_all_there_is(results: Results) -> bool:
    """Whether the run measured events and no project."""
    return results.has("event_savings") and not results.query("scope")[0]["has_projects"]


def trust(results: Results) -> str:
    totals = measured(results)
    sentences = [APART] if any(row["parted_by"] for row in totals) else []
    if any(row["uncertainty"] is not None for row in totals):
        sentences.append(f"Each ± is a {results.interval}, measured on like days with no event.")
    if corrected := [row["program"] for row in totals if row["basis"] == "corrected"]:
        whose = "" if len(corrected) == len(totals) else f" of {' and '.join(dict.fromkeys(corrected))}"
        sentences.append(f"The figures{whose} are net of what changed at sites outside the program.")
    return " ".join(sentences)


def next_steps(results: Results, scope: Row) -> list[str]:
    steps = []
    if unmeasured := scope["sites"] - scope["measured"]:
        steps.append(f"Look into the {counted(unmeasured, 'site')} that could not be measured, below.")
    if missed := sum(row["events_called"] - row["events"] for row in seasons(results) if row["leads"]):
        steps.append(f"Look into the {counted(missed, 'event')} with no savings, below.")
    others = results.query("scope")[0]["sites"] - scope["sites"]
    if results.settings.get("comparison") == "none" and others >= results.settings["min_pool_sites"]:
        steps.append("Run with --comparison adjusted, to correct for what changed at the sites outside the program.")
    if not all(figures.of(row).differs_from_zero for row in measured(results)):
        steps.append("Claim no saving where it cannot be told from zero.")
    return steps


def label(total: Row) -> str:
    return f"{words(total['group_column'])} {total['group_value'] or '(none)'}"


def event_count(total: Row, noun: str = "event") -> str:
    called = counted(total["events_called"], noun)
    return called if total["events"] == total["events_called"] else f"{total['events']:,} of {called}"


def which(total: Row, noun: str = "event") -> str:
    """Such as "5 of 6 events with price high"."""
    return event_count(total, noun) + (f" with {label(total)}" if total["group_column"] else "")


def summary_lines(results: Results) -> list[str]:
    if not (totals := seasons(results)):
        return []
    rows = [[_name(row), event_count(row), *_amounts(row)] for row in totals]
    baseline = results.settings["event_baseline"][0]
    errors = [row for row in results.table("event_baseline_errors") if _is_used(row, baseline)]
    notes = [
        f"{row['program']}: {row['baseline']} errs by {percent(row['corrected_rmse'] or row['rmse'])} "
        "of the load on like days with no event."
        for row in errors
        if row["auto_events"] == max(each["auto_events"] for each in errors if each["program"] == row["program"])
    ]
    lines = [*aligned(rows, {1, 2, 3}), *([APART] if any(row["parted_by"] for row in totals) else []), *notes]
    return [f"Grid events, with the {results.interval}", *(f"  {line}" for line in lines)]


def _name(total: Row) -> str:
    if not total["group_column"]:
        return str(total["program"])
    return f"{total['program']}, {label(total)}" if total["leads"] else f"  {label(total)}"


def _is_used(errors: Row, baseline: str) -> bool:
    return bool(errors["auto_events"]) if baseline == "auto" else errors["baseline"] == baseline


def _amounts(season: Row) -> list[str]:
    if season["savings"] is None:
        return ["no savings", "", ""]
    total = figures.of(season)
    fraction = share(total.savings, total.expected)
    of_expected = "" if fraction is None else f"{percent(fraction)} of expected use"
    return [total.amount.replace("−", "-"), of_expected, "corrected" if total.basis == "corrected" else ""]

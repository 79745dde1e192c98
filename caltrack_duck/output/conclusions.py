"""The report's opening: what was saved, which interval to believe, whether it differs from zero, and what to do."""

from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import code_name, counted, sentence_case, words
from caltrack_duck.output import figures, review_totals
from caltrack_duck.output.results import Results

# With fewer sites than these, the advice could not be taken.
_USEFUL_POOL, _USEFUL_BACKTEST = 20, 9


def stated(results: Results) -> list[Row]:
    """Return the rows of stated_savings, each with the lengths of its sites' reporting periods."""
    lengths = {row["fuel"]: row for row in results.query("lengths", year=figures.FULL_YEAR_DAYS)}
    return [row | lengths[row["fuel"]] for row in results.table("stated_savings")]


def savings(row: Row) -> str:
    figure, sites = figures.of(row), counted(row["sites"], "site")
    return f"{sentence_case(row['fuel'])}: {sites} {figure.change}, {period(row)}. {figure.verdict}"


def period(row: Row) -> str:
    fewest, most = row["fewest_days"], row["most_days"]
    days = counted(most, "day") if fewest == most else f"{fewest:,} to {most:,} days"
    return f"over {days}{' each' if row['sites'] > 1 else ''}"


def trust(rows: list[Row], interval: str) -> str:
    sentences = [
        f"For {' and '.join(fuels)}, the figure has {figures.interval_name(basis, interval)}. {meaning}"
        for basis, meaning in figures.meanings().items()
        if (fuels := [words(row["fuel"]) for row in rows if row["basis"] == basis])
    ]
    if short := sum(row["short_sites"] for row in rows):
        sentences.append(
            f"{counted(short, 'meter')} {'has' if short == 1 else 'have'} less than a year of savings, which are "
            "not scaled up and may not hold in other seasons."
        )
    return " ".join(sentences + figures.left_out(rows))


def next_steps(results: Results, rows: list[Row], funnel: list[Row]) -> list[str]:
    """Return what would most change the figures or their standing, first."""
    leading, steps = [figures.of(row) for row in rows], []
    if listed := {row["site_id"] for row in review_totals.listed(results) if row["is_counted"] and not row["decision"]}:
        steps.append(f"Decide on the {counted(len(listed), 'counted site')} listed for review before paying.")
    losses = [(loss["sites"], loss["reason"]) for stage in funnel for loss in stage["losses"]]
    has_pool = any(reason == "no_project" and sites >= _USEFUL_POOL for sites, reason in losses)
    if any(figure.is_own for figure in leading):
        if has_pool and all(figure.basis != "corrected" for figure in leading):
            steps.append("Run with --comparison adjusted, to correct for what changed at the sites with no project.")
        elif (
            funnel[0]["sites"] >= _USEFUL_BACKTEST
            and not results.table("backtest_summary")
            and not results.settings.get("backtest")
        ):
            steps.append("Run with --backtest, which measures the drift if there is history before the baseline.")
    if losses := [loss for loss in losses if loss[1] != "no_project"] or ([] if rows else losses):
        lost, (most, reason) = sum(sites for sites, _ in losses), max(losses)
        cause = code_name(reason)[:1].lower() + code_name(reason)[1:]
        share = "" if most == lost else f", {most:,} of them"
        steps.append(f"Look into the {counted(lost, 'site')} left out{share} for “{cause}”.")
    if any(figure.differs_from_zero is False for figure in leading):
        steps.append("Claim no saving where it cannot be told from zero.")
    if any(row["short_sites"] for row in rows):
        steps.append("Run again when every meter has a year of readings after its project.")
    return steps

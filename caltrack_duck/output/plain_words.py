"""What a customer is told of a meter: one figure, or why there is none, in no word of ours."""

from datetime import date

from caltrack_duck.display.meter import Meter
from caltrack_duck.display.wording import amounts, counted, number, percent, share, unit_name
from caltrack_duck.output import figures, gaps

NO_SAVING = "No saving could be measured"
_UNSOUND = "our records of this meter are incomplete, or do not agree"
# By reason, or failing that by status.
_BECAUSE = {
    "ok": "there are too few places like this one to compare it with",
    "no_project": "we have no date for a project here",
    "no_weather": "we lack the local weather for the year before the project",
    "insufficient_data": "our records of the year before the project are not complete enough to compare with",
    "poor_fit": "use before the project was too irregular for us to tell what it would have been afterwards",
    "no_reporting_data": "we do not yet have both meter readings and weather for any time after the project",
    "net_metering_change": "the power generated here changed, and that cannot be told apart from a saving",
    "listed_for_review": "some of the meter's readings look unusual, and are being checked",
    "half_of_switch": "the project moved use from one fuel to another, and the other cannot be measured yet",
    "excluded_by_reviewer": "the meter's readings were checked, and could not be relied on for this",
}
_MISSING = {"no usage": "meter readings", "no bill": "bill", "no temperature": "weather"}


def headline(figure: figures.Figure) -> str:
    return f"{_size(figure)} {'saved' if figure.savings >= 0 else 'more used'}"


def change(figure: figures.Figure, observed: float) -> str:
    """To follow words that say when, such as "In 3 events,"."""
    expected, used = (f"{each} {unit_name(figure.unit)}" for each in _rounded(figure, figure.expected, observed))
    fraction = share(abs(figure.savings), figure.expected)
    result = f"you saved {_size(figure)}" if figure.savings >= 0 else f"you used {_size(figure)} more than that"
    part = "" if fraction is None else f", or {percent(fraction)}"
    return f"you used {used}, where we would have expected about {expected}. So {result}{part}."


def saving(meter: Meter, confidence: float | None) -> list[str]:
    row, figure = meter.stated, figures.of(meter.stated)
    used = [period for period in meter.periods if not period["is_baseline"] and period["mask"] is None]
    span = f"{day(used[0]['local_date'])} to {day(gaps.last_date(used[-1]))}"
    sentences = [
        f"In the {counted(row['reporting_days'], 'day')} measured from {span}, {change(figure, row['observed'])}",
        "The expected use is what you would have used without the project, in the same weather.",
    ]
    if figure.margin is None:
        sentences.append("We cannot say how exact that figure is.")
    else:
        sure = "" if confidence is None else f", with {confidence * 100:g}% confidence"
        margin = f"{_rounded(figure, figure.margin)[0]} {unit_name(figure.unit)}"
        drift = ", unless other things have changed here" if figure.is_own else ""
        sentences.append(f"The figure is an estimate, good to about {margin} either way{sure}{drift}.")
    if figure.differs_from_zero is False:
        sentences.append("So we cannot be sure that your use changed at all.")
    if row["reporting_days"] < figures.FULL_YEAR_DAYS:
        sentences.append("That is less than a year, so other seasons may differ.")
    return sentences


def no_saving(meter: Meter) -> list[str]:
    status, reason = meter.savings["status"], meter.savings["reason"]
    sentences = [f"{NO_SAVING}, because {_BECAUSE.get(reason) or _BECAUSE.get(status, _UNSOUND)}."]
    missing = [
        gap for gap in gaps.of(meter) if gap.why in _MISSING and gap.is_baseline == (status == "insufficient_data")
    ]
    if missing and status in ("insufficient_data", "no_reporting_data"):
        gap = max(missing, key=lambda each: each.days)
        sentences.append(f"We have no {_MISSING[gap.why]} from {day(gap.first_date)} to {day(gap.last_date)}.")
    return [*sentences, "That does not mean that you saved nothing."]


def screened(meter: Meter) -> list[str]:
    row = meter.one("screening")
    use, least = (f"{number(row[name])} {unit_name(row['unit'])}" for name in ("annual_use", "detectable_savings"))
    return [
        f"You use about {use} a year. No project has been measured yet.",
        f"After one, a year's readings could show a saving of {least} ({percent(row['detectable_fraction'])}) or more.",
    ]


def day(when: date) -> str:
    return f"{when.day} {when:%B %Y}"


def _size(figure: figures.Figure) -> str:
    return f"{_rounded(figure, abs(figure.savings))[0]} {unit_name(figure.unit)}"


def _rounded(figure: figures.Figure, *energies: float) -> list[str]:
    """Round them at the same place as the figure."""
    return amounts(figure.savings, figure.margin, *energies)[2:]

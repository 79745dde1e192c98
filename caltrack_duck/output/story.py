"""Tells how one meter got from its readings to its result."""

from caltrack_duck.display.blocks import Block, Bullets, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import (
    counted,
    date_span,
    method_name,
    number,
    sentence_case,
    unit_name,
)
from caltrack_duck.output import additions, arithmetic, evidence, explainers, figures, gaps, screening
from caltrack_duck.output.sites import Site

_PART_YEAR = "That is less than a year: it is not scaled up, and may not hold in other seasons."
_WINDOWS = (("baseline", True), ("reporting", False))
_MOST_GAPS = 12
_SEVERITIES = {"error": "Left out", "warning": "Review", "info": "Note"}


def has_only_events(meter: Meter) -> bool:
    """Whether a meter was called to grid events and has no project, so that no method measured it."""
    row = meter.savings
    return row["status"] == "no_project" and row["fuel"] == "electricity" and bool(meter.tables["event_savings"])


def title(meter: Meter) -> str:
    if has_only_events(meter):
        return "Electricity, grid events"
    return f"{sentence_case(meter.savings['fuel']) or 'No fuel'}, {method_name(meter.savings['method'])} method"


def outcome(meter: Meter, interval: str) -> str:
    added = [sentence for each in additions.listed() for sentence in each.outcome(meter, interval)]
    return " ".join([_standard_outcome(meter), *added])


def _standard_outcome(meter: Meter) -> str:
    row = meter.savings
    if row["reason"] == "screened":
        return f"Screened (ok). {screening.outcome(meter)}"
    if row["status"] == "no_project" and meter.tables["event_savings"]:
        return "This site has no project."
    if row["status"] != "ok":
        why = next((finding["message"] for finding in meter.findings if finding["code"] == row["reason"]), "")
        return f"Left out of the portfolio. {why}"
    days, own = row["reporting_days"], figures.of(row).change
    sentences = ["Counted in the portfolio (ok).", f"Over {counted(days, 'day')}, this meter"]
    if meter.stated:
        figure = figures.of(meter.stated)
        sentences.append(f"{figure.change}.")
        if not figure.is_own:
            sentences.append(f"{figures.meanings()[figure.basis]} By the method alone, it {own}.")
    elif other := meter.one("stated"):
        sentences.append(f"{own}. Its stated savings are those of the {method_name(other['by'])} method.")
    else:
        sentences.append(f"{own}. That could not be corrected, so the stated savings leave it out.")
    return " ".join(sentences + ([_PART_YEAR] if days < figures.FULL_YEAR_DAYS else []))


def station_name(site: Site) -> str:
    match = site.station
    if match.get("station_id") is None:
        return "No weather station."
    distance = "" if match["distance_km"] is None else f", {number(match['distance_km'], 2)} km away"
    return f"Weather station {match['station_id']}{distance}."


def station(site: Site) -> str:
    return f"{station_name(site)} {site.station.get('why') or ''}".strip()


def findings(rows: list[Row], savings: Row | None = None) -> list[Block]:
    """The one that decided a meter's `savings` gives its status."""
    statuses = {savings["reason"]: f" ({savings['status']})"} if savings else {}
    items = [
        f"{_SEVERITIES[row['severity']]}{statuses.get(row['code'], '')}: {row['message']} ({_source(row)})"
        for row in rows
    ]
    return [Bullets(items)] if items else []


def sections(meter: Meter, interval: str) -> list[Section]:
    explainer = explainers.of(meter)
    found = [row for row in meter.findings if not (row["code"] == "no_project" and has_only_events(meter))]
    parts = [
        Section("Findings", findings(found, meter.savings) or ["No reading was dropped or filled."]),
        Section("Windows", _windows(meter)),
        Section("Baseline bills", _bills(meter, is_baseline=True)),
        Section("Not used", _gaps(meter)),
        *([Section("Baseline model", explainer.model(meter)), *explainer.sections(meter)] if meter.model else []),
        Section("Checks of the model", evidence.statistics(meter)),
        Section("Reporting bills", _bills(meter, is_baseline=False)),
        Section("Savings", arithmetic.savings(meter)),
        Section("Uncertainty", arithmetic.uncertainty(meter, interval)),
        Section(f"Stated savings by month, in {unit_name(meter.savings['unit'])}", _months(meter)),
        *(section for each in additions.listed() for section in each.story(meter, interval)),
    ]
    return [section for section in parts if section.blocks]


def _source(finding: Row) -> str:
    clause = "" if finding["clause"] in (None, "none") else finding["clause"]
    first, last = finding["first_date"], finding["last_date"]
    dates = date_span(first, last or first) if first and str(first) not in finding["message"] else ""
    return ", ".join(filter(None, [dates, finding["code"], f"clause {clause}" if clause[:1].isdigit() else clause]))


def _windows(meter: Meter) -> list[Block]:
    windows = meter.windows
    if windows.get("baseline_first_date") is None:
        return []
    rows = []
    for name, is_baseline in _WINDOWS:
        periods = [period for period in meter.periods if period["is_baseline"] == is_baseline]
        dates = date_span(windows[f"{name}_first_date"], windows[f"{name}_last_date"])
        rows.append([name.capitalize(), dates, _used(periods, meter.is_billed)])
    rows.insert(1, ["Project", date_span(windows["project_start"], windows["project_end"]), ""])
    return [Table(["Period", "Dates", "Usable"], rows)]


def _used(periods: list[Row], is_billed: bool) -> str:
    used = [period for period in periods if period["mask"] is None]
    if not used:
        return "none" if periods else ""
    if not is_billed:
        return f"{len(used):,} of {counted(len(periods), 'day')}"
    days, span = sum(period["days"] for period in used), date_span(used[0]["local_date"], gaps.last_date(used[-1]))
    return f"{counted(len(used), 'whole bill')}, {days:,} days, {span}"


def _bills(meter: Meter, is_baseline: bool) -> list[Block]:
    unit = unit_name(meter.savings["unit"])
    rows = [
        [
            date_span(bill["local_date"], gaps.last_date(bill)),
            str(bill["days"]),
            *(number(bill[name]) for name in ("temperature_f", "observed", "expected")),
        ]
        for bill in meter.periods
        if meter.is_billed and bill["is_baseline"] == is_baseline and bill["mask"] is None
    ]
    header = ["Dates", "Days", "Mean °F", f"Billed {unit}", f"Model {unit}"]
    return [Table(header, rows, right=(1, 2, 3, 4))] if rows else []


def _gaps(meter: Meter) -> list[Block]:
    rows = [
        [
            "Baseline" if gap.is_baseline else "Reporting",
            date_span(gap.first_date, gap.last_date),
            f"{gap.days:,}",
            gap.why,
        ]
        for gap in gaps.of(meter)
    ]
    blocks: list[Block] = [Table(["Period", "Dates", "Days", "Why"], rows[:_MOST_GAPS], right=(2,))] if rows else []
    if more := rows[_MOST_GAPS:]:
        blocks.append(f"And {counted(len(more), 'more gap')}: see the mask in baseline_periods and period_savings.")
    return blocks


def _months(meter: Meter) -> list[Block]:
    months = sorted(meter.tables["months"], key=lambda row: row["month"])
    columns = {
        "counterfactual": "Expected",
        "observed": "Metered",
        "savings": "Savings",
        "cumulative_savings": "To date",
    }
    rows = [[f"{row['month']:%b %Y}", *(number(row.get(name)) for name in columns)] for row in months]
    return [Table(["Month", *columns.values()], rows, right=(1, 2, 3, 4))] if rows else []

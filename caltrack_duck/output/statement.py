"""One site's statement: a page to print for its customer or a reviewer. It holds nothing of any other site."""

from collections import Counter
from itertools import groupby

import vl_convert

from caltrack_duck.display.blocks import Block, Bullets, Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import counted, date_span, method_name, percent, unit_name
from caltrack_duck.output import additions, evidence, explainers, figures, gaps, palette, site_plots, sites, story
from caltrack_duck.output.results import Results
from caltrack_duck.output.statement_layout import Layout, choose
from caltrack_duck.output.templates import template

_MOST_WARNINGS = 3
_NO_RESULT = "No savings were measured at this site. A site that only serves in the comparison group has none."
# These warnings describe the other sites.
_OF_THE_PORTFOLIO = {
    *("too_little_history", "few_placebo_periods", "small_pool", "dominant_pool_site"),
    *("groups_differ", "uneven_attrition", "not_all_corrected"),
}


def render(results: Results, site_id: str, title: str | None) -> str:
    (site,) = sites.read(results, [site_id])
    by_fuel = groupby(site.meters, key=lambda meter: meter.savings["fuel"])
    fuels = [_fuel(list(meters), results.interval) for _, meters in by_fuel]
    layout = choose([(fuel["opening"], fuel["sections"]) for fuel in fuels])
    findings = [row["message"] for row in site.findings if row["severity"] != "info"]
    return template("statement.html").render(
        title=title or ("Screening statement" if results.has("screening") else "Statement of energy savings"),
        site_id=site.site_id,
        station=story.station(site),
        findings=findings or [_NO_RESULT] * (not fuels),
        fuels=[fuel | {"charts": _charts(fuel["meter"], layout)} for fuel in fuels],
        font_px=layout.font_px,
        run=results.run,
    )


def _fuel(meters: list[Meter], interval: str) -> Row:
    """The method by which the meter is stated speaks for it. The others get a line."""
    meter, *others = sorted(meters, key=lambda each: (not each.stated, each.savings["status"] != "ok", not each.model))
    figure = figures.of(meter.stated) if meter.stated else None
    sections = [
        Section("Dates", _dates(meter) if meter.windows.get("baseline_first_date") else []),
        Section("Model", [*_model(meter)]),
        *(section for each in additions.listed() for section in each.statement(meter, interval)),
        Section("Data gaps", [_gaps(meter)] if meter.periods else []),
        Section("Warnings", [Bullets(warnings)] if (warnings := _warnings(meter)) else []),
        Section(
            "Other methods",
            [" ".join(_other(each) for each in others)] if others and not story.has_only_events(meter) else [],
        ),
    ]
    return {
        "title": story.title(meter),
        "figure": figure,
        "opening": " ".join(_sentences(meter, figure, interval)) if figure else story.outcome(meter, interval),
        "sections": [section for section in sections if section.blocks],
        "meter": meter,
    }


def _sentences(meter: Meter, figure: figures.Figure, interval: str) -> list[str]:
    days = meter.savings["reporting_days"]
    sentences = [f"Over {counted(days, 'day')}, this meter {figure.change}.", figure.verdict]
    if figure.margin is not None:
        name = figures.interval_name(figure.basis, interval)
        sentences.append(f"The ± is {name}. {figures.meanings()[figure.basis]}")
    if days < figures.FULL_YEAR_DAYS:
        sentences.append(
            "The period is less than a year, so the figure may not hold in other seasons. It is not scaled up."
        )
    return sentences + [sentence for each in additions.listed() for sentence in each.outcome(meter, interval)]


def _dates(meter: Meter) -> list[Block]:
    """The reporting period has a line of its own, since all three would break inside a date."""
    windows = meter.windows
    spans = {
        "Baseline": (windows["baseline_first_date"], windows["baseline_last_date"]),
        "Project": (windows["project_start"], windows["project_end"]),
        "Reporting period": (windows["reporting_first_date"], windows["reporting_last_date"]),
    }
    parts = [f"{name} {date_span(*span)}." for name, span in spans.items() if span[0]]
    return [" ".join(parts[:2]), *parts[2:]]


def _model(meter: Meter) -> list[str]:
    if not meter.model:
        return []
    explainer, unit, name = explainers.of(meter), unit_name(meter.savings["unit"]), meter.model["model"]
    lines = [f"{unit} per {each.day_name} = {each.text}" for each in explainers.equations(meter)]
    t_values = ", ".join(f"{term} {t:z.1f}" for term, t in explainer.t_statistics(meter).items() if t is not None)
    return [
        f"{name}{f': {explainer.meanings[name]}' if name in explainer.meanings else ''}."
        + " T is the mean outdoor temperature in °F." * any(" T" in line or "(T" in line for line in lines),
        *lines,
        f"{explainer.quality(meter)} Net bias {evidence.net_bias(meter)}, autocorrelation "
        f"{evidence.autocorrelation(meter)}. {f't statistics: {t_values}. ' if t_values else ''}"
        + evidence.weather_coverage(meter),
    ]


def _gaps(meter: Meter) -> str:
    found = gaps.of(meter)
    days: Counter[tuple[bool, str]] = Counter()
    for gap in found:
        days[gap.is_baseline, gap.why] += gap.days
    if not found:
        return "No whole day is missing." if meter.is_hourly else "None."
    longest = max(found, key=lambda gap: gap.days)
    parts = [
        f"{counted(count, 'baseline day' if is_baseline else 'reporting day')} ({why})"
        for (is_baseline, why), count in days.items()
    ]
    which = f". The longest of the {len(found):,} gaps is" if len(found) > 1 else ","
    span = date_span(longest.first_date, longest.last_date)
    return f"Not used: {', '.join(parts)}{which} {span}. No savings are claimed for a gap."


def _warnings(meter: Meter) -> list[str]:
    messages = [
        row["message"]
        for row in meter.findings
        if row["severity"] == "warning" and row["code"] not in _OF_THE_PORTFOLIO
    ]
    more = len(messages) - _MOST_WARNINGS
    return messages[:_MOST_WARNINGS] + [f"And {more:,} more, which `explain` lists."] * (more > 0)


def _other(meter: Meter) -> str:
    row = meter.savings
    if row["status"] == "ok":
        outcome = f"{figures.of(row).amount}, before any correction"
    else:
        outcome = f"CV(RMSE) {percent(meter.model.get('cvrmse'))}"
    return f"By the {method_name(row['method'])} method: {outcome if meter.model else 'no model'}."


def _charts(meter: Meter, layout: Layout) -> list[str]:
    """Return pictures, so that the page needs no script."""
    data = site_plots.datasets(meter)
    plots, source = site_plots.plots(meter, data), {name: {"values": rows} for name, rows in data.items()}
    size = {"width": 350, "height": layout.chart_height, "autosize": {"type": "fit-x", "contains": "padding"}}
    specs = [plots[kind].chart(source.__getitem__).to_dict(validate=False) for kind in layout.charts if kind in plots]
    return [vl_convert.vegalite_to_svg(spec | size | {"config": palette.PRINT_STYLE}) for spec in specs]

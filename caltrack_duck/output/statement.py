"""One site's statement: a page to print for its customer, with the evidence below. It holds nothing of any other site.

No part of it names a code, a setting or a table, or gives a meter any savings but the stated ones.
"""

import re
from collections import Counter
from itertools import groupby
from typing import Any

from caltrack_duck.display.blocks import Block, Bullets, Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import counted, date_span, method_name, sentence_case, unit_name, words
from caltrack_duck.output import (
    additions,
    evidence,
    explainers,
    figures,
    gaps,
    palette,
    plain_words,
    portfolio_charts,
    screening,
    site_plots,
    sites,
    story,
    vega,
)
from caltrack_duck.output.results import Results
from caltrack_duck.output.statement_layout import Layout, choose
from caltrack_duck.output.templates import template

_MOST_WARNINGS = 3
_IN_POOL = "No saving was measured, since there was no project here. Its readings show how use changes without one."
_NO_READINGS = f"{plain_words.NO_SAVING}, because we have no meter readings for this site."
# These warnings describe the other sites.
_OF_THE_PORTFOLIO = {
    *("too_little_history", "few_placebo_periods", "small_pool", "dominant_pool_site"),
    *("groups_differ", "uneven_attrition", "not_all_corrected"),
}
_TERMS = {"hdd": "heating", "cdd": "cooling"}


def render(results: Results, site_id: str, title: str | None) -> str:
    (site,) = sites.read(results, [site_id])
    # The first of a fuel's methods speaks for it.
    meters = [next(methods) for _, methods in groupby(site.meters, key=lambda meter: meter.savings["fuel"])]
    fuels = [_fuel(meter, site, results) for meter in meters]
    layout = choose([(fuel["opening"], fuel["sections"]) for fuel in fuels], site.outcomes)
    is_in_pool = any(row["code"] == "in_pool" for row in site.findings) or bool(
        results.table("comparison_weights", [site_id])
    )
    return template("statement.html").render(
        title=title or ("Screening statement" if results.has("screening") else "Statement of energy savings"),
        site_id=site.site_id,
        outcomes=site.outcomes,
        no_meter=_IN_POOL if is_in_pool else _NO_READINGS,
        fuels=[fuel | _charts(meter, layout) for fuel, meter in zip(fuels, meters, strict=True)],
        font_px=layout.font_px,
        run=results.run,
    )


def _fuel(meter: Meter, site: sites.Site, results: Results) -> Row:
    events = [figures.of(row) for row in meter.tables["event_totals"] if row["events"]]
    if meter.stated:
        headline = plain_words.headline(figures.of(meter.stated))
        sentences = plain_words.saving(meter, results.settings.get("confidence"))
    elif meter.savings["reason"] == "screened":
        headline, sentences = "", plain_words.screened(meter)
    elif story.has_only_events(meter):
        headline, sentences = ", and ".join(map(plain_words.headline, events)) or plain_words.NO_SAVING, []
    else:
        headline, sentences = plain_words.NO_SAVING, plain_words.no_saving(meter)
    sentences += [sentence for each in additions.listed() for sentence in each.plainly(meter, results.interval)]
    name = story.title(meter) if story.has_only_events(meter) else sentence_case(meter.savings["fuel"]) or "Meter"
    sections = _evidence(meter, site, results.interval)
    return {"name": name, "headline": headline, "opening": " ".join(sentences), "sections": sections}


def _evidence(meter: Meter, site: sites.Site, interval: str) -> list[Section]:
    sections = [
        Section("Result", _result(meter, interval)),
        Section("Dates", _dates(meter) if meter.windows.get("baseline_first_date") else []),
        Section("Model", [*_model(meter, site)] if meter.model else []),
        *(section for each in additions.listed() for section in each.statement(meter, interval)),
        Section("Data gaps", [_gaps(meter)] if meter.periods else []),
        Section("Warnings", [Bullets(warnings)] if (warnings := _warnings(meter)) else []),
    ]
    return [section for section in sections if section.blocks]


def _result(meter: Meter, interval: str) -> list[Block]:
    if not meter.stated:
        return [screening.outcome(meter)] if meter.savings["reason"] == "screened" else []
    figure = figures.of(meter.stated)
    margin = f" The ± is {figures.interval_name(figure.basis, interval)}. {figures.meanings()[figure.basis]}"
    method = method_name(meter.savings["method"])
    return [f"By the {method} method, this meter {figure.change}.{'' if figure.margin is None else margin}"]


def _dates(meter: Meter) -> list[Block]:
    spans = {
        "Baseline": ("baseline_first_date", "baseline_last_date"),
        "Project": ("project_start", "project_end"),
        "Reporting": ("reporting_first_date", "reporting_last_date"),
    }
    dates = {name: [meter.windows[edge] for edge in span] for name, span in spans.items()}
    parts = [f"{name} {date_span(*span)}." for name, span in dates.items() if span[0]]
    return [" ".join(parts[:2]), *parts[2:]]


def _model(meter: Meter, site: sites.Site) -> list[str]:
    explainer, unit, name = explainers.of(meter), unit_name(meter.savings["unit"]), meter.model["model"]
    lines = [f"{unit} per {each.day_name} = {each.text}" for each in explainers.equations(meter)]
    t_values = ", ".join(
        f"{' '.join(_TERMS.get(word, word) for word in words(term).split())} {t:z.1f}"
        for term, t in explainer.t_statistics(meter).items()
        if t is not None
    )
    has_t = any(" T" in line or "(T" in line for line in lines)
    return [
        f"{sentence_case(explainer.meanings.get(name, name))}. {story.station_name(site)}"
        + (" T is its mean temperature in °F." if has_t else ""),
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
    """A message opens with what was seen. The rest, and any that names a setting, is for whoever runs the program."""
    seen = [
        re.split(r"(?<=\.) ", row["message"])[0]
        for row in [*meter.findings, *(row for row in meter.tables["to_review"] if row["decision"] is None)]
        if row.get("severity", "warning") == "warning" and row["code"] not in _OF_THE_PORTFOLIO
    ]
    shown = [text for text in seen if not re.search(r"\w_\w|--\w", text)][:_MOST_WARNINGS]
    more = len(seen) - len(shown)
    return shown + ([f"The program's records hold {counted(more, 'other warning')}."] if more else [])


def _charts(meter: Meter, layout: Layout) -> Row:
    """Return pictures, so that the page needs no script."""
    data = site_plots.datasets(meter)
    data["spans"] = [row for row in data["spans"] if row["kind"] in ("Not used", "Adjusted")]
    plots, source = site_plots.plots(meter, data), {name: {"values": rows} for name, rows in data.items()}
    charts: dict[str, list[Any]] = {
        "charts": portfolio_charts.for_customer(meter) if meter.stated and layout.chart_height else [],
        "evidence_charts": [plots[kind].chart(source.__getitem__) for kind in layout.charts if kind in plots],
    }
    size = {"width": 350, "height": layout.chart_height, "autosize": {"type": "fit-x", "contains": "padding"}}
    style = size | {"config": palette.PRINT_STYLE, "padding": {"top": 5, "right": 12, "bottom": 5}}
    return {name: vega.pictures([vega.spec(chart) | style for chart in drawn]) for name, drawn in charts.items()}

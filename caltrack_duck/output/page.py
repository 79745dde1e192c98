"""Writes the report: one HTML file that holds its own data, styles and scripts."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

import altair as alt
import vl_convert

from caltrack_duck.display import wording
from caltrack_duck.display.blocks import Block
from caltrack_duck.display.meter import Row
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output import (
    additions,
    charts,
    conclusions,
    event_totals,
    figures,
    funnel,
    groups,
    overview,
    palette,
    screening,
    site_plots,
    sites,
    statement,
    story,
)
from caltrack_duck.output.files import replacing
from caltrack_duck.output.results import Results
from caltrack_duck.output.templates import template

# A period takes about 40 bytes, so the sites' detail stays near 11 MB at most.
MOST_SITES, MOST_PERIODS = 200, 280_000
# A row of the table of sites takes about 70.
MOST_ROWS = 80_000


def write(
    results: Results, path: Path, site_ids: Sequence[str] | None, title: str | None, statement_site: str | None = None
) -> None:
    chosen = [site_ids] if isinstance(site_ids, str) else list(site_ids or ())
    if statement_site is None:
        html = _render(results, chosen, title or ("Screening" if results.has("screening") else "Energy savings"))
    elif chosen:
        raise CaltrackError("A statement is of one site alone. Give --statement or --site, not both.")
    else:
        html = statement.render(results, statement_site, title)
    with replacing(path) as scratch:
        scratch.write_text(html, encoding="utf-8")


def _render(results: Results, site_ids: list[str], title: str) -> str:
    is_screening = results.has("screening")
    has_only_events = event_totals.is_all_there_is(results) and not is_screening
    chosen = site_ids or _notable(results, has_only_events)
    plots: dict[site_plots.Plot, int] = {}
    detailed = sites.read(results, list(dict.fromkeys(chosen)))
    if not site_ids:
        # The first is on show when the report opens.
        detailed.sort(key=lambda site: any(meter.savings["status"] != "ok" for meter in site.meters))
    details = [_site(site, results.interval, plots) for site in detailed]
    if has_only_events:
        meters = event_totals.participants(results, chosen, MOST_ROWS)
    else:
        rows = results.query("screened_meters" if is_screening else "meters", sites=chosen, most=MOST_ROWS)
        meters = [_named(row if is_screening else _listed(row)) for row in rows]
    helpers = {"overview": overview, "conclusions": conclusions, "screening": screening, "spec": _spec}
    return template("report.html", groups=groups, event_totals=event_totals, **helpers).render(
        results=results,
        is_screening=is_screening,
        has_only_events=has_only_events,
        funnel=funnel.stages(results),
        title=title,
        interval=results.interval,
        run=results.run,
        stated=conclusions.stated(results),
        scope=results.query("event_scope" if has_only_events else "scope")[0],
        charts=lambda *kinds: _panels(results, kinds),
        remarks=[sentence for each in additions.listed() for sentence in each.conclusions(results)],
        added=[(each, part) for each in additions.listed() if (part := each.report(results))],
        attrition=overview.attrition(results),
        groupings=[list(rows) for _, rows in groupby(groups.read(results), key=lambda row: row["group_column"])],
        warnings=overview.warnings(results),
        settings=overview.settings(results),
        listed_rows=len(meters),
        detail_count=sum(bool(detail["meters"]) for detail in details),
        is_chosen=bool(site_ids),
        data={
            "meters": _columns(meters),
            "style": palette.SCREEN_STYLE,
            "sites": details,
            "plots": [_spec(plot.chart(alt.NamedData)) for plot in plots],
        },
        vega=vl_convert.javascript_bundle(),  # type: ignore[call-arg]  # the stub omits the default snippet
    )


def _notable(results: Results, has_only_events: bool) -> list[str]:
    if has_only_events:
        rows = results.query("event_sites", sites=[], most=MOST_SITES)
    else:
        rows = results.query("selection", sites=MOST_SITES, periods=MOST_PERIODS)
    return [row["site_id"] for row in rows]


def _panels(results: Results, kinds: tuple[str, ...]) -> list[Row]:
    """Return the charts of these kinds, with each fuel's side by side."""
    panels = [(key, chart) for kind in kinds for key, chart in charts.of_portfolios(results, kind).items()]
    return [{"column": key[0], "spec": _spec(chart)} for key, chart in sorted(panels, key=lambda panel: panel[0])]


def _spec(chart: charts.Chart) -> Row:
    # Checking against the schema takes longer than all the rest of the report. The tests do it instead.
    spec = chart.to_dict(validate=False)
    return {name: value for name, value in spec.items() if name not in ("$schema", "config")}


def _site(site: sites.Site, interval: str, plots: dict[site_plots.Plot, int]) -> Row:
    """Return a site's detail, and add the charts that it uses to `plots`."""
    meters = []
    for meter in site.meters:
        data = site_plots.datasets(meter)
        sections = story.sections(meter, interval)
        meters.append(
            {
                "title": story.title(meter),
                "outcome": story.outcome(meter, interval),
                "plots": [plots.setdefault(plot, len(plots)) for plot in site_plots.plots(meter, data).values()],
                "datasets": {name: _columns(rows) for name, rows in data.items()},
                "sections": [{"title": part.title, "blocks": list(map(_block, part.blocks))} for part in sections],
            }
        )
    blocks = [story.station(site), *story.findings(site.findings)]
    return {"id": site.site_id, "blocks": list(map(_block, blocks)), "meters": meters}


def _block(block: Block) -> Row:
    return (
        {"kind": "Text", "text": block} if isinstance(block, str) else {"kind": type(block).__name__, **asdict(block)}
    )


def _listed(meter: Row) -> Row:
    """Return the stated figures, less the digits that the table of sites never shows."""
    row = {name: meter[name] for name in ("site_id", "fuel", "method", "status", "reason", "unit", "reporting_days")}
    figure = figures.of(meter)
    decimals = wording.shared_decimals(figure.savings, figure.margin)
    shown = {
        "savings": (figure.savings, decimals),
        "margin": (figure.margin, decimals),
        "fraction": (wording.share(figure.savings, figure.expected), 3),
        "cvrmse": (meter["cvrmse"], 3),
    }
    rounded = {name: value and round(value, places or None) for name, (value, places) in shown.items()}
    return row | rounded | {"decimals": decimals, "basis": None if figure.margin is None else figure.basis}


def _named(meter: Row) -> Row:
    return meter | {"unit": wording.unit_name(meter["unit"]), "method": wording.method_name(meter["method"])}


def _columns(rows: list[Row]) -> Row:
    return {name: _column([row[name] for row in rows]) for name in (rows[0] if rows else ())}


def _column(values: list[Any]) -> list[Any] | Row:
    """Spell each value out once where most are repeats."""
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    if len(codes) > len(values) / 2:
        return values
    return {"levels": list(codes), "codes": [codes[value] for value in values]}

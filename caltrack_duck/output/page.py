"""Writes the report: one HTML file that holds its own data, styles and scripts."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import altair as alt
from altair.utils.schemapi import debug_mode

from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output import (
    additions,
    charts,
    conclusions,
    event_totals,
    funnel,
    groups,
    overview,
    palette,
    review_totals,
    screening,
    site_plots,
    site_table,
    sites,
    statement,
    story,
    vega,
)
from caltrack_duck.output.files import replacing
from caltrack_duck.output.results import Results
from caltrack_duck.output.templates import template

# A period takes about 40 bytes and a meter's page 7 kB, so the sites' detail stays near 13 MB at most.
MOST_SITES, MOST_PERIODS = 200, 250_000
# A row of the table of sites takes about 70.
MOST_ROWS = 80_000


def write(
    results: Results, path: Path, site_ids: Sequence[str] | None, title: str | None, statement_site: str | None = None
) -> None:
    chosen = [site_ids] if isinstance(site_ids, str) else list(dict.fromkeys(site_ids or ()))
    if chosen and statement_site is not None:
        raise CaltrackError("A statement is of one site alone. Give --statement or --site, not both.")
    # Checking each part of a chart against Vega-Lite's schema is slow. The tests do it instead.
    with debug_mode(False):
        if statement_site is None:
            html = _render(results, chosen, title or ("Screening" if results.has("screening") else "Energy savings"))
        else:
            html = statement.render(results, statement_site, title)
    with replacing(path) as scratch:
        scratch.write_text(html, encoding="utf-8")
    vega.warn_if_undrawn()


def _render(results: Results, site_ids: list[str], title: str) -> str:
    is_screening = results.has("screening")
    has_only_events = event_totals.is_all_there_is(results) and not is_screening
    chosen = site_ids or _notable(results, has_only_events)
    detailed, meters = sites.read(results, chosen), site_table.rows(results, has_only_events, chosen, MOST_ROWS)
    plots: dict[site_plots.Plot, int] = {}
    drawings = [{"id": site.site_id, "meters": [_drawing(each, plots) for each in site.meters]} for site in detailed]
    helpers = {"conclusions": conclusions, "event_totals": event_totals, "groups": groups, "overview": overview}
    helpers |= {"screening": screening, "story": story}
    return template("report.html", spec=vega.spec, links_sites=True, **helpers).render(
        results=results,
        is_screening=is_screening,
        has_only_events=has_only_events,
        funnel=funnel.stages(results),
        title=title,
        interval=results.interval,
        stated=conclusions.stated(results),
        scope=results.query("event_scope" if has_only_events else "scope")[0],
        charts=partial(_panels, results),
        remarks=[sentence for each in additions.listed() for sentence in each.conclusions(results)],
        added=[(each, part) for each in additions.listed() if (part := each.report(results))],
        groupings=[list(rows) for _, rows in groupby(groups.read(results), key=lambda row: row["group_column"])],
        listed_rows=len({(row["site_id"], row["fuel"], row["method"]) for row in meters}),
        detailed=detailed,
        is_chosen=bool(site_ids),
        data={
            "meters": _columns(meters),
            "styles": {"screen": palette.SCREEN_STYLE, "phone": palette.PHONE_STYLE},
            "sites": drawings,
            "plots": [vega.spec(plot.chart(alt.NamedData)) for plot in plots],
        },
        scripts=vega.scripts(),
    )


def _notable(results: Results, has_only_events: bool) -> list[str]:
    if has_only_events:
        rows = results.query("event_sites", sites=[], most=MOST_SITES)
    else:
        named = [row["site_id"] for row in results.query("warnings") + review_totals.listed(results)]
        rows = results.query("selection", named=list(dict.fromkeys(named)), sites=MOST_SITES, periods=MOST_PERIODS)
    return [row["site_id"] for row in rows]


def _panels(results: Results, *kinds: str, **wanted: str) -> list[charts.Chart]:
    """Return the charts of these kinds, with each fuel's side by side."""
    panels = [panel for kind in kinds for panel in charts.of_portfolios(results, kind, wanted).items()]
    return [chart for _, chart in sorted(panels, key=lambda panel: panel[0])]


def _drawing(meter: Meter, plots: dict[site_plots.Plot, int]) -> Row:
    """Return a meter's data and the places of its charts in `plots`, to which any new ones are added."""
    data = site_plots.datasets(meter)
    return {
        "plots": [(kind, plots.setdefault(plot, len(plots))) for kind, plot in site_plots.plots(meter, data).items()],
        "datasets": {name: _columns(rows) for name, rows in data.items()},
    }


def _columns(rows: list[Row]) -> Row:
    return {name: _column([row[name] for row in rows]) for name in (rows[0] if rows else ())}


def _column(values: list[Any]) -> list[Any] | Row:
    """Spell each value out once where most are repeats."""
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    if len(codes) > len(values) / 2:
        return values
    return {"levels": list(codes), "codes": [codes[value] for value in values]}

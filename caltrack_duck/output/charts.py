"""Finds each kind of chart's data in the results, and draws it."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

import altair as alt

from caltrack_duck.display.meter import Row
from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.output import groups, load_charts, portfolio_charts, site_plots, sites, spread_charts, story, vega
from caltrack_duck.output.results import Results

Chart = alt.Chart | alt.LayerChart

_SITE_KINDS = ("signature", "timeline", "cusum", "residuals_by_time", "residuals_by_temperature", "load_shape")
# Each kind's rows, in order of fuel, and how they are drawn.
_PORTFOLIO_KINDS: dict[str, tuple[Callable[[Results], list[Row]], Callable[[list[Row]], Chart]]] = {
    "cumulative": (portfolio_charts.months, portfolio_charts.cumulative),
    "monthly": (portfolio_charts.months, portfolio_charts.monthly),
    "savings_spread": (spread_charts.site_savings, spread_charts.savings_spread),
    "fit_quality": (spread_charts.site_fits, spread_charts.fit_quality),
    "groups": (groups.read, portfolio_charts.groups),
    "load_shape": (load_charts.hours, load_charts.load_shape),
    "load_map": (load_charts.weekdays, load_charts.load_map),
}


def chart(results: Results, kind: str, site: str | None, fuel: str | None, method: str | None) -> Any:
    """Return one chart, or a column of them where several fuels, methods or grouping columns match."""
    wanted = {name: value for name, value in {"fuel": fuel, "method": method}.items() if value is not None}
    kinds = list(dict.fromkeys([*_PORTFOLIO_KINDS, *_SITE_KINDS]))
    if kind not in kinds:
        raise CaltrackError(f"There is no chart called {kind}.{suggest(kind, kinds)} There are {', '.join(kinds)}.")
    if kind not in (_PORTFOLIO_KINDS if site is None else _SITE_KINDS):
        raise CaltrackError(f"The {kind} chart {'is of whole portfolios, and takes no' if site else 'needs a'} site.")
    if site is None:
        found = list(of_portfolios(Results(results.connection, results.schema, method), kind, wanted).values())
    else:
        found = _of_site(results, kind, site, wanted)
    if not found:
        narrowed = "".join(f", {name} {value}" for name, value in ({"site": site} | wanted).items() if value)
        raise CaltrackError(f"The results have nothing to draw for the {kind} chart{narrowed}.")
    if len(found) == 1:
        return vega.guarded(found[0])
    independent: dict[str, Any] = dict.fromkeys(
        ["color", "fill", "shape", "strokeDash", "xOffset", "yOffset"], "independent"
    )
    return vega.guarded(alt.vconcat(*found).resolve_scale(**independent))


def of_portfolios(results: Results, kind: str, wanted: Row | None = None) -> dict[tuple[str, ...], Chart]:
    """Return a chart for each fuel (and grouping column) that has something to show. A load shape is one method's."""
    read, draw = _PORTFOLIO_KINDS[kind]
    rows = [row for row in read(results) if _matches(row, wanted or {})]
    keys = ["group_column", "fuel", *(["method"] if kind in ("load_shape", "load_map") else [])]
    panels = groupby(rows, key=lambda row: tuple(row.get(name, "") for name in keys))
    return {key: draw(list(panel)) for key, panel in panels}


def _of_site(results: Results, kind: str, site_id: str, wanted: Row) -> list[Chart]:
    (site,) = sites.read(results, [site_id])
    found: list[Chart] = []
    for meter in site.meters:
        data = site_plots.datasets(meter)
        if _matches(meter.savings, wanted) and (plot := site_plots.plots(meter, data).get(kind)):
            drawn = plot.chart({name: {"values": rows} for name, rows in data.items()}.__getitem__)
            subtitle = f"Site {site_id}. {story.title(meter)}"
            found.append(drawn.properties(title=alt.Title(drawn.title, subtitle=subtitle)))
    return found


def _matches(row: Row, wanted: Row) -> bool:
    return all(row.get(name, value) == value for name, value in wanted.items())

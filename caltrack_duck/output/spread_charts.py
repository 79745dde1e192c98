"""How one fuel's sites differ: a line for each if they are few, and a histogram if they are many."""

import math
from collections import Counter

import altair as alt

from caltrack_duck.display.meter import Row
from caltrack_duck.output.palette import METHODS
from caltrack_duck.output.portfolio_charts import heading
from caltrack_duck.output.results import Results
from caltrack_duck.output.site_charts import LEGEND, zero

MOST_NAMED_SITES = 20
_MOST_BINS = 24
# In percentage points.
_BIN_WIDTHS = (0.1, 0.2, 0.5, 1, 2, 5)
_METHOD, _BAR = alt.Tooltip("method:N", title="Method"), {"low": "From %", "high": "To %", "meters": "Sites"}


def site_savings(results: Results) -> list[Row]:
    """Return each counted meter's savings and their margin, in percent of its expected use."""
    return [
        {name: row[name] for name in ("site_id", "fuel", "method")}
        | {
            "points": 100 * row["savings"] / expected,
            "margin": row["uncertainty"] and 100 * row["uncertainty"] / expected,
        }
        for row in sorted(results.table("stated_site_savings"), key=lambda row: row["fuel"])
        if (expected := row["counterfactual"]) > 0
    ]


def site_fits(results: Results) -> list[Row]:
    return results.query("fits")


def savings_spread(rows: list[Row]) -> alt.LayerChart:
    return _spread(rows, (-50, 49.99), "Savings (% of expected use)", "savings by site")


def fit_quality(rows: list[Row]) -> alt.LayerChart:
    return _spread(rows, (0, 100), "Baseline CV(RMSE) (%); lower is better", "quality of fit")


def _spread(rows: list[Row], limits: tuple[float, float], axis_title: str, subject: str) -> alt.LayerChart:
    sites, methods = {row["site_id"] for row in rows}, sorted({row["method"] for row in rows})
    if len(sites) > MOST_NAMED_SITES:
        layers, height = [_histogram(rows, methods, limits, axis_title)], 150
    else:
        layers, height = _by_site(rows, axis_title), 12 + len(sites) * (10 + 8 * len(methods))
    return alt.LayerChart(layer=layers, title=heading(rows, subject), width=480, height=height)


def _by_site(rows: list[Row], title: str) -> list[alt.Chart]:
    order = list(dict.fromkeys(row["site_id"] for row in sorted(rows, key=lambda row: -row["points"])))
    placed = [row | {"place": order.index(row["site_id"])} for row in rows]
    y = alt.Y("site_id:N", title=None, sort=alt.EncodingSortField("place", "min"))
    base, axis = _coloured(placed).encode(y=y, yOffset="method:N"), alt.Axis(tickCount=6)
    tooltip = [alt.Tooltip("site_id:N", title="Site"), _METHOD, alt.Tooltip("points:Q", title="%", format=".1f")]
    layers = [
        zero(x=title, axis=axis),
        base.mark_circle(size=60, opacity=1).encode(x=alt.X("points:Q", title=title, axis=axis), tooltip=tooltip),
    ]
    if any(row.get("margin") for row in rows):
        ends = base.transform_calculate(low="datum.points - datum.margin", high="datum.points + datum.margin")
        layers.append(ends.mark_rule(strokeWidth=2).encode(x=alt.X("low:Q", title=title, axis=axis), x2="high:Q"))
    return layers


def _histogram(rows: list[Row], methods: list[str], limits: tuple[float, float], title: str) -> alt.Chart:
    """The end bins hold everything beyond the limits."""
    points = [min(max(row["points"], limits[0]), limits[1]) for row in rows]
    width = next((each for each in _BIN_WIDTHS if max(points) - min(points) < _MOST_BINS * each), _BIN_WIDTHS[-1])
    counts = Counter((row["method"], math.floor(point / width)) for row, point in zip(rows, points, strict=True))
    bars, bar = [], width * 0.9 / len(methods)
    for (method, place), meters in sorted(counts.items()):
        left = place * width + bar * (methods.index(method) + len(methods) / 18)
        edges = {"low": round(place * width, 1), "high": round((place + 1) * width, 1)}
        bars.append({"method": method, "meters": meters, "left": left, "right": left + bar} | edges)
    return (
        _coloured(bars)
        .mark_rect()
        .encode(
            x=alt.X("left:Q", title=title, scale=alt.Scale(zero=True), axis=alt.Axis(grid=False, tickCount=8)),
            x2="right:Q",
            y=alt.Y("meters:Q", title="Sites", axis=alt.Axis(format=",d", tickCount=min(max(counts.values()), 5))),
            y2=alt.datum(0),
            tooltip=[_METHOD, *(alt.Tooltip(f"{name}:Q", title=title) for name, title in _BAR.items())],
        )
    )


def _coloured(rows: list[Row]) -> alt.Chart:
    methods = sorted({row["method"] for row in rows})
    scale = alt.Scale(domain=methods, range=[METHODS[method] for method in methods])
    return alt.Chart({"values": rows}).encode(color=alt.Color("method:N", scale=scale, legend=LEGEND))

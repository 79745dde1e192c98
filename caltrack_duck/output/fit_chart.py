"""The chart of a fit from `caltrack_duck.imt.fit`."""

from collections.abc import Iterable, Sequence

import altair as alt

from caltrack_duck.output import site_charts, vega


def fit_chart(
    points: Iterable[tuple[float, float, float]],
    corners: Iterable[tuple[float, float]] | None,
    change_points: Sequence[float],
    *,
    title: str,
    subtitle: str,
    x_title: str,
    y_title: str,
) -> alt.LayerChart:
    """Each point is x, the observed value and the model's. `corners` are those of the model's line, if it is one."""
    x, y = alt.X("x:Q", title=x_title, scale=alt.Scale(zero=False)), alt.Y("expected:Q", title=y_title)
    rows = [dict(zip(("x", "observed", "expected"), point, strict=True)) for point in points]
    data = alt.Chart({"values": rows})
    observed = data.transform_calculate(series="'Observed'")
    layers = [
        site_charts.scatter(observed, ("Observed", "Model"), len(rows) < 60).encode(
            x=x, y=alt.Y("observed:Q", title=y_title), tooltip=["x:Q", "observed:Q", "expected:Q"]
        )
    ]
    if corners is None:
        layers.append(site_charts.ticks(data.encode(x=x, y=y)))
    else:
        curve = [{"x": corner, "expected": expected} for corner, expected in corners]
        layers.append(site_charts.line(alt.Chart({"values": curve}).encode(x=x, y=y)))
    if change_points:
        sides = zip(change_points, ("right", "left"), strict=False)
        marks = [{"x": point, "label": f"{point:.4g}", "side": side} for point, side in sides]
        layers += site_charts.labelled_rules(alt.Chart({"values": marks}).encode(x=x))
    return vega.guarded(alt.LayerChart(layer=layers, title=alt.Title(title, subtitle=subtitle), **site_charts.SIZE))

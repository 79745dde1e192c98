"""One meter's charts. Each takes its data by name, so that the report can hold one copy of it for all sites."""

from collections.abc import Callable
from typing import Any

import altair as alt

from caltrack_duck.output.palette import BLUE, BROWN, GREY, INK, ORANGE, PURPLE, TEAL, VERMILION

Source = Callable[[str], Any]

SIZE: dict[str, Any] = {"width": 480, "height": 260}
_COLOURS = {"Observed": BLUE, "Baseline": BLUE, "Reporting": ORANGE, "Model": INK}
_SHAPES = {"Observed": "circle", "Baseline": "circle", "Reporting": "triangle-up", "Model": "M-1,-0.25H1V0.25H-1Z"}
DAY_MS = 86_400_000
LEGEND = alt.Legend(
    title=None, orient="top", symbolOpacity=1, offset=16, labelExpr="replace(datum.label, 'imt', 'IMT')"
)
MONTHS = alt.Axis(format="%b %Y", tickCount=6, labelOverlap="greedy", labelSeparation=8, labelBound=True, grid=False)
DATES = alt.X("time:T", title="Date", scale=alt.Scale(type="utc"), axis=MONTHS)
TEMPERATURES = alt.X(
    "temperature_f:Q", title="Mean outdoor temperature (°F)", scale=alt.Scale(zero=False), axis=alt.Axis(tickCount=8)
)
_SPANS = {"Not used": PURPLE, "Adjusted": TEAL, "To review": VERMILION, "Suspected event": BROWN}


def signature(
    data: Source, unit: str, series: tuple[str, ...], drawn: tuple[str, ...], is_billed: bool
) -> alt.LayerChart:
    """Use against temperature. A model that depends on more than temperature shows as a mark per period."""
    x = TEMPERATURES
    observed, expected = (alt.Y(f"{name}:Q", title=f"Use ({unit} per day)") for name in ("observed", "expected"))
    periods = alt.Chart(data("periods")).transform_filter("isValid(datum.temperature_f) && isValid(datum.observed)")
    named = periods.transform_calculate(series="datum.is_baseline ? 'Baseline' : 'Reporting'")
    layers = [scatter(named, series, is_billed).encode(x=x, y=observed, tooltip=tooltip(unit))]
    if "day_types" in drawn:
        dashes = alt.StrokeDash("day_type:N", legend=alt.Legend(title=None, orient="top", offset=16))
        layers.append(line(alt.Chart(data("curve")).encode(x=x, y=expected, strokeDash=dashes)))
    elif "curve" in drawn:
        layers.append(line(alt.Chart(data("curve")).encode(x=x, y=expected)))
    # A bill's days lie on both sides of a balance point, so the model of a whole bill is off the line of a day.
    if "Model" in series and (is_billed or "curve" not in drawn):
        fitted = periods.transform_filter("datum.is_baseline").encode(x=x, y=expected)
        layers.append(ticks(fitted, size=14 if is_billed else 5))
    if "balance_points" in drawn:
        layers += labelled_rules(alt.Chart(data("balance_points")).encode(x=x))
    return alt.LayerChart(layer=layers, title="Energy signature", **SIZE)


def scatter(points: alt.Chart, series: tuple[str, ...], are_few: bool) -> alt.Chart:
    return points.mark_point(filled=True, size=70 if are_few else 22, opacity=0.9 if are_few else 0.6).encode(
        color=alt.Color("series:N", scale=_scale(_COLOURS, series), legend=LEGEND),
        shape=alt.Shape("series:N", scale=_scale(_SHAPES, series), legend=LEGEND),
    )


def line(corners: alt.Chart) -> alt.Chart:
    return corners.mark_line(color=INK)


def ticks(fitted: alt.Chart, size: int = 5) -> alt.Chart:
    return fitted.mark_tick(color=INK, orient="horizontal", size=size)


def labelled_rules(points: alt.Chart) -> list[alt.Chart]:
    labels = points.mark_text(align=alt.expr("datum.side"), dx=alt.expr("datum.side == 'left' ? 4 : -4"), color=INK)
    return [points.mark_rule(color=GREY, strokeDash=[4, 3]), labels.encode(y=alt.value(-6), text="label:N")]


def timeline(data: Source, unit: str, has_model: bool, has_project: bool, spans: tuple[str, ...]) -> alt.LayerChart:
    """Observed use against the model's, over time. A day or a bill is a level line. `spans` are shaded."""
    names = {"Observed": BLUE, "Expected": ORANGE}
    shown = tuple(names)[: 1 + has_model]
    periods = alt.Chart(data("periods")).transform_calculate(
        time="time(toDate(datum.day))", until=f"datum.time + datum.days * {DAY_MS} - 1"
    )
    lines = (
        periods.transform_calculate(time="[datum.time, datum.until]")
        .transform_flatten(["time"])
        .transform_fold(["observed", "expected"] if has_model else ["observed"])
        .transform_calculate(series=f"datum.key == 'observed' ? '{shown[0]}' : '{shown[-1]}'")
        .mark_line(strokeWidth=1.2, strokeJoin="round", opacity=0.9, clip=True)
        .encode(
            x=DATES,
            y=alt.Y("value:Q", title=f"Use ({unit} per day)"),
            color=alt.Color("series:N", scale=_scale(names, shown), legend=LEGEND),
        )
    )
    layers = []
    if spans:
        # The strokes keep a single day visible. Suspected events are many, and so are only a strip above the plot.
        is_strip, kinds = "datum.kind == 'Suspected event'", _scale(_SPANS, spans)
        shading = alt.Chart(data("spans")).mark_rect(
            y=alt.expr(f"{is_strip} ? -9 : 0"),
            y2=alt.expr(f"{is_strip} ? -3 : height"),
            fillOpacity=alt.expr(f"{is_strip} ? 0.8 : 0.22"),
            strokeOpacity=0.5,
        )
        fill, stroke = alt.Fill("kind:N", scale=kinds, legend=LEGEND), alt.Stroke("kind:N", scale=kinds, legend=LEGEND)
        layers.append(shading.encode(x=DATES, x2="until:T", fill=fill, stroke=stroke))
    if has_project:
        project = alt.Chart(data("project")).encode(x=DATES)
        layers.append(project.mark_rect(color=GREY, stroke=GREY, opacity=0.35).encode(x2="until:T"))
        layers.append(project.mark_text(text="Project", baseline="top", dy=3, color=INK).encode(y=alt.value(0)))
    layers += [
        lines,
        periods.mark_rect(opacity=0, clip=True, aria=False).encode(x=DATES, x2="until:T", tooltip=tooltip(unit)),
    ]
    chart = alt.LayerChart(layer=layers, title="Observed and expected use" if has_model else "Observed use", **SIZE)
    return chart.resolve_scale(color="independent", fill="independent", stroke="independent")


def zero(axis: Any = alt.Undefined, **titles: str) -> alt.Chart:
    """A line at zero of the channel, x or y, whose title is given."""
    channels = {
        name: {"field": "zero", "type": "quantitative", "title": title, "axis": axis} for name, title in titles.items()
    }
    return alt.Chart({"values": [{"zero": 0}]}).mark_rule(color=GREY).encode(**channels)


def colours(series: tuple[str, ...]) -> alt.Scale:
    return _scale(_COLOURS, series)


def _scale(values: dict[str, str], shown: tuple[str, ...]) -> alt.Scale:
    return alt.Scale(domain=list(shown), range=[values[name] for name in shown])


def tooltip(unit: str) -> list[alt.Tooltip]:
    return [
        alt.Tooltip("day:N", title="From"),
        alt.Tooltip("days:Q", title="Days"),
        alt.Tooltip("temperature_f:Q", title="°F"),
        alt.Tooltip("observed:Q", title=f"Observed {unit} per day", format=","),
        alt.Tooltip("expected:Q", title=f"Model {unit} per day", format=","),
    ]

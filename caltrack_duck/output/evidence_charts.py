"""The charts by which a reviewer judges one meter's model. Like site_charts, they take their data by name."""

from typing import Any

import altair as alt

from caltrack_duck.output import site_charts
from caltrack_duck.output.palette import BLUE
from caltrack_duck.output.site_charts import DATES, LEGEND, Source, zero

_SIZE: dict[str, Any] = site_charts.SIZE | {"height": 170}
_WINDOW = "datum.is_baseline ? 'Baseline' : 'Reporting'"


def cusum(data: Source, unit: str, series: tuple[str, ...]) -> alt.LayerChart:
    """It wanders about zero in a sound baseline, and climbs steadily while savings last."""
    title = f"Sum ({unit})"
    line = (
        alt.Chart(data("periods"))
        .transform_filter("isValid(datum.cusum)")
        .transform_calculate(series=_WINDOW, time=f"time(toDate(datum.day)) + datum.days * {site_charts.DAY_MS} - 1")
        .mark_line(strokeWidth=1.8)
        .encode(
            x=DATES,
            y=alt.Y("cusum:Q", title=title),
            color=alt.Color("series:N", scale=site_charts.colours(series), legend=LEGEND),
            tooltip=[*site_charts.tooltip(unit)[:2], alt.Tooltip("cusum:Q", title=title, format=",")],
        )
    )
    return alt.LayerChart(
        layer=[zero(y=title), line], title="Expected less observed, summed (CUSUM)", **site_charts.SIZE
    )


def residuals_by_time(data: Source, unit: str, is_billed: bool) -> alt.LayerChart:
    return _residuals(data, unit, is_billed, DATES, "Baseline errors over time")


def residuals_by_temperature(data: Source, unit: str, is_billed: bool) -> alt.LayerChart:
    return _residuals(data, unit, is_billed, site_charts.TEMPERATURES, "Baseline errors against temperature")


def _residuals(data: Source, unit: str, is_billed: bool, x: alt.X, heading: str) -> alt.LayerChart:
    title = f"Error ({unit} per day)"
    points = (
        alt.Chart(data("periods"))
        .transform_filter("datum.is_baseline && isValid(datum.observed) && isValid(datum.expected)")
        .transform_calculate(error="datum.observed - datum.expected", time="time(toDate(datum.day))")
        .mark_circle(size=60 if is_billed else 18, opacity=0.7, color=BLUE)
        .encode(
            x=x,
            y=alt.Y("error:Q", title=title),
            tooltip=[*site_charts.tooltip(unit), alt.Tooltip("error:Q", title=title, format=",.3r")],
        )
    )
    return alt.LayerChart(layer=[zero(y=title), points], title=heading, **_SIZE)

"""When in the day and the year hourly savings fall."""

import calendar
from typing import Any

import altair as alt

from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import method_name, sentence_case, unit_name
from caltrack_duck.output.palette import BLUE, VERMILION
from caltrack_duck.output.results import Results
from caltrack_duck.output.site_charts import LEGEND, Source, zero

_SIZE: dict[str, Any] = {"width": 480, "height": 210}
_DAY_TYPES = ["weekday", "weekend"]
_HOUR_TITLE = "Hour of the day (local time)"
_TOOLTIP = [alt.Tooltip("hour:Q", title="From hour"), alt.Tooltip("savings:Q", title="Savings", format=",.3r")]


def hours(results: Results) -> list[Row]:
    return [row for row in results.query("load_shape") if row["month"] is None]


def weekdays(results: Results) -> list[Row]:
    return [row for row in results.query("load_shape") if row["month"] and row["day_type"] == "weekday"]


def by_hour(data: Source, unit: str) -> alt.LayerChart:
    title = f"Mean savings ({unit} per hour)"
    hours = alt.Chart(data("load_shape")).encode(
        x=alt.X("hour:Q", title=_HOUR_TITLE, scale=alt.Scale(domain=[0, 23], nice=False), axis=_hour_axis()),
        y=alt.Y("savings:Q", title=title),
    )
    colours, dashes = (alt.Scale(domain=_DAY_TYPES, range=r) for r in ([BLUE, VERMILION], [[1, 0], [5, 3]]))
    layers = [
        zero(y=title),
        hours.mark_line().encode(
            color=alt.Color("day_type:N", scale=colours, legend=LEGEND),
            strokeDash=alt.StrokeDash("day_type:N", scale=dashes, legend=LEGEND),
            tooltip=[alt.Tooltip("day_type:N", title="Day"), *_TOOLTIP],
        ),
    ]
    return alt.LayerChart(layer=layers, title="Savings by hour", **_SIZE)


def load_shape(hours: list[Row]) -> alt.LayerChart:
    chart = by_hour(lambda _: {"values": hours}, unit_name(hours[0]["unit"]))
    return chart.properties(title=_title(hours[0], "savings by hour"))


def load_map(cells: list[Row]) -> alt.Chart:
    # Equal ends put white at zero, and give a saving and an increase of one size the same depth of colour.
    most = max(abs(cell["savings"]) for cell in cells) or 1
    colours = alt.Scale(domain=[-most, 0, most], range=[VERMILION, "#F7F7F7", BLUE], interpolate="lab")
    legend = alt.Legend(orient="top", titleOrient="left", titleFontWeight=400, gradientThickness=8, gradientLength=130)
    return (
        alt.Chart({"values": [cell | {"name": calendar.month_abbr[cell["month"]]} for cell in cells]})
        .mark_rect()
        .encode(
            x=alt.X("hour:O", title=_HOUR_TITLE, axis=_hour_axis()),
            y=alt.Y("name:N", title="Month", sort=calendar.month_abbr[1:]),
            color=alt.Color("savings:Q", title=f"{unit_name(cells[0]['unit'])} per hour", scale=colours, legend=legend),
            tooltip=[alt.Tooltip("name:N", title="Month"), *_TOOLTIP],
        )
        .properties(title=_title(cells[0], "mean weekday savings"), **_SIZE)
    )


def _title(row: Row, subject: str) -> str:
    basis = "" if row["basis"] == "standard" else f" ({row['basis']})"
    return f"{sentence_case(row['fuel'])}, {method_name(row['method'])}: {subject}{basis}"


def _hour_axis() -> alt.Axis:
    return alt.Axis(
        values=list(range(0, 24, 3)), labelAngle=0, labelFlush=False, labelExpr="datum.value + ':00'", grid=False
    )

"""Draws a plan: margin against participants."""

from pathlib import Path
from typing import Any

import altair as alt

from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import sentence_case
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output import files, palette

_LINES = {"adjusted": "With a comparison group", "none": "With none"}
_FORMATS = ("html", "png", "svg", "pdf")


def draw(rows: list[Row], saving: float, precision: float, confidence: float) -> Any:
    panels = [
        _panel([row for row in rows if row["fuel"] == fuel and row["margin"]], saving, precision).properties(
            title=f"{sentence_case(fuel)}: half-width of the {100 * confidence:g}% interval", width=520, height=280
        )
        for fuel in dict.fromkeys(row["fuel"] for row in rows)
    ]
    return alt.vconcat(*panels, config=palette.SCREEN_STYLE | {"background": "white", "legend": {}})


def _panel(rows: list[Row], saving: float, precision: float) -> alt.LayerChart:
    values = [
        row
        | {"line": _LINES[row["comparison"]], "size": "Extrapolated" if row["is_extrapolated"] else "Within the data"}
        for row in rows
    ]
    sizes, legend = sorted({row["participants"] for row in rows}), alt.Legend(title=None, orient="top")
    y = alt.Y("margin:Q", title="Margin, as a share of expected use", axis=alt.Axis(format="~%"))
    lines = alt.Chart({"values": values}).encode(
        x=alt.X("participants:Q", title="Participants", axis=alt.Axis(values=sizes)).scale(
            type="log", nice=False, padding=12
        ),
        y=y,
        color=alt.Color("line:N", legend=legend).scale(domain=[*_LINES.values()], range=[palette.BLUE, palette.ORANGE]),
        tooltip=[
            "participants:Q",
            "pool_sites:Q",
            *(alt.Tooltip(f"{name}:Q", format=".1%") for name in ("margin", "power")),
        ],
    )
    marks = alt.Shape("size:N", legend=legend).scale(
        domain=["Within the data", "Extrapolated"], range=["circle", "cross"]
    )
    goals = [{"margin": saving, "name": "The saving"}, {"margin": precision * saving, "name": "The precision wanted"}]
    rules = alt.Chart({"values": goals}).encode(y=y)
    return alt.LayerChart(
        layer=[
            rules.mark_rule(color=palette.GREY, strokeDash=[4, 3]),
            rules.mark_text(align="left", x="width", dx=4, color=palette.GREY).encode(text="name:N"),
            lines.mark_line(),
            lines.mark_point(filled=True, opacity=1, size=60).encode(shape=marks),
        ]
    )


def check_name(out: Path) -> str:
    if (kind := out.suffix[1:].lower()) not in _FORMATS:
        raise CaltrackError(f"Cannot draw to {out}. End its name with one of .{', .'.join(_FORMATS)}.")
    return kind


def save(chart: Any, out: Path) -> None:
    """A page holds its own scripts, so it works offline."""
    with files.replacing(out) as scratch:
        chart.save(scratch, format=(kind := check_name(out)), inline=kind == "html")

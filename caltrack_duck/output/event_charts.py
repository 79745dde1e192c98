"""Draws grid events: a program's all on one chart, and each as a small picture of its hours."""

from dataclasses import dataclass

import altair as alt

from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import share
from caltrack_duck.output import figures
from caltrack_duck.output.palette import BLUE
from caltrack_duck.output.site_charts import zero

_DIFFERS, _DOES_NOT = "Differs from zero", "Cannot be told from zero"
_ENDS = {"share": "Savings", "low": "From", "high": "To"}


def season(program: str, events: list[Row]) -> alt.LayerChart:
    points = []
    for event in events:
        figure = figures.of(event)
        if (fraction := share(figure.savings, figure.expected)) is not None:
            margin = (figure.margin or 0) / figure.expected
            ends = {"share": fraction, "low": fraction - margin, "high": fraction + margin}
            verdict = _DIFFERS if figure.differs_from_zero else _DOES_NOT
            points.append(ends | {"event": event["event_id"], "date": f"{event['start_time']:%F}", "verdict": verdict})
    title = "Savings (% of expected use)"
    colours = alt.Scale(domain=[_DIFFERS, _DOES_NOT], range=[BLUE, "#A5ADB6"])
    dates = alt.Axis(format="%d %b %y", tickCount=5, labelOverlap=True, labelSeparation=12)
    base = alt.Chart({"values": points}).encode(
        x=alt.X("date:T", title=None, scale=alt.Scale(type="utc", padding=10), axis=dates),
        color=alt.Color("verdict:N", scale=colours, legend=alt.Legend(orient="top", title=None)),
        tooltip=[
            alt.Tooltip("event:N", title="Event"),
            *(alt.Tooltip(f"{name}:Q", title=title, format=".1%") for name, title in _ENDS.items()),
        ],
    )
    layers = [
        zero(y=title, axis=alt.Axis(format="%")),
        base.mark_rule().encode(y=alt.Y("low:Q", title=title), y2="high:Q"),
        base.mark_circle(opacity=1).encode(y=alt.Y("share:Q", title=title)),
    ]
    return alt.LayerChart(layer=layers, title=f"{program}: savings in each event", width=480, height=220)


@dataclass(frozen=True)
class Sketch:
    """One event's load, on a canvas of 100 by 100. A report can hold hundreds, which as charts would open slowly."""

    expected: str  # SVG points
    observed: str
    event_width: float

    @classmethod
    def of(cls, hours: list[Row]) -> "Sketch":
        loads = [hour[name] for hour in hours for name in ("expected_kw", "observed_kw")]
        low, high, length = min(0, *loads), max(0, *loads), max(hour["end_hour"] for hour in hours)

        def steps(name: str) -> str:
            return " ".join(
                f"{100 * hour[edge] / length:.1f},{97 - 92 * (hour[name] - low) / (high - low or 1):.1f}"
                for hour in hours
                for edge in ("start_hour", "end_hour")
            )

        lasts = max(hour["end_hour"] for hour in hours if not hour["is_rebound"])
        return cls(steps("expected_kw"), steps("observed_kw"), round(100 * lasts / length, 1))

"""Charts of one fuel's stated savings."""

from operator import itemgetter
from typing import Any

import altair as alt

from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import amounts, sentence_case, unit_name, words
from caltrack_duck.output.palette import BLUE
from caltrack_duck.output.results import Results
from caltrack_duck.output.site_charts import MONTHS, zero

_SIZE: dict[str, Any] = {"width": 480, "height": 210}
_DRAWN = ("fuel", "unit", "sites", "savings", "uncertainty", "cumulative_savings", "cumulative_uncertainty")


def months(results: Results) -> list[Row]:
    """Return each fuel's months. The last has the total's `margin`, since not every basis has one by month."""
    margins = {row["fuel"]: row["uncertainty"] for row in results.table("stated_savings")}
    rows = sorted(results.table("stated_monthly_savings"), key=itemgetter("fuel", "month"))
    last = {row["fuel"]: row for row in rows}
    return [
        {name: row[name] for name in _DRAWN}
        | {"month": str(row["month"]), "margin": margins[row["fuel"]] if row is last[row["fuel"]] else None}
        for row in rows
    ]


def cumulative(months: list[Row], noun: str = "Savings") -> alt.LayerChart:
    title = f"{noun} ({unit_name(months[0]['unit'])})"
    x = alt.X("month:T", title="Month", scale=alt.Scale(type="utc"), axis=MONTHS)
    base = alt.Chart({"values": months}).encode(x=x, color=alt.value(BLUE))
    line = base.encode(y=alt.Y("cumulative_savings:Q", title=title))
    ranges = {"cumulative_uncertainty": base.mark_area(opacity=0.2), "margin": base.mark_rule(strokeWidth=3)}
    layers = [
        *(
            marks.transform_filter(f"isValid(datum.{name})")
            .transform_calculate(
                low=f"datum.cumulative_savings - datum.{name}", high=f"datum.cumulative_savings + datum.{name}"
            )
            .encode(y=alt.Y("low:Q", title=title), y2="high:Q")
            for name, marks in ranges.items()
            if any(row.get(name) is not None for row in months)
        ),
        line.mark_line(),
        line.mark_circle(size=24, opacity=1).encode(tooltip=_month_tooltip("cumulative_")),
        zero(y=title),
    ]
    return alt.LayerChart(layer=layers, title=heading(months, "cumulative savings"), **_SIZE)


def monthly(months: list[Row], noun: str = "Savings") -> alt.Chart:
    axis = alt.Axis(format="%b %Y", labelAngle=0, labelOverlap=True, labelSeparation=12)
    return (
        alt.Chart({"values": months})
        .mark_bar(color=BLUE)
        .encode(
            x=alt.X("utcyearmonth(month):O", title="Month", axis=axis),
            y=alt.Y("savings:Q", title=f"{noun} ({unit_name(months[0]['unit'])})"),
            tooltip=_month_tooltip(""),
        )
        .properties(title=heading(months, "savings each month"), **_SIZE)
    )


def for_customer(meter: Meter) -> list[alt.Chart | alt.LayerChart]:
    """A meter's months, and their sum, which ends at its stated figure. A rise is drawn upward, as extra use."""
    total = meter.stated
    sign, noun = (1, "Saved") if total["savings"] >= 0 else (-1, "Extra use")
    rows = [
        {"month": str(row["month"]), "fuel": row["fuel"], "unit": row["unit"]}
        | {name: sign * row[name] for name in ("savings", "cumulative_savings")}
        for row in sorted(meter.tables["months"], key=itemgetter("month"))
    ]
    label = amounts(sign * total["savings"], total["uncertainty"])[0]
    end = alt.Chart({"values": rows[-1:]}).mark_text(text=label, align="left", dx=5, fontSize=10, fontWeight=700)
    so_far = cumulative(rows, noun) + end.encode(x="month:T", y="cumulative_savings:Q")
    charts = {"each month": monthly(rows, noun), "so far": so_far}
    return [chart.properties(title=f"{noun} {when}") for when, chart in charts.items()]


def groups(rows: list[Row]) -> alt.LayerChart:
    title, percent = "Savings (% of expected use)", alt.Axis(format="~%", tickCount=6)
    base = (
        alt.Chart({"values": rows})
        .transform_calculate(low="datum.fraction - datum.margin", high="datum.fraction + datum.margin")
        .encode(y=alt.Y("group_value:N", title=None), color=alt.value(BLUE))
    )
    tooltip = [
        alt.Tooltip("group_value:N", title="Group"),
        *(
            alt.Tooltip(f"{name}:Q", title=title, format=".1%")
            for name, title in {"fraction": "Savings", "margin": "±"}.items()
        ),
    ]
    layers = [
        zero(x=title, axis=percent),
        base.mark_rule(strokeWidth=3.5).encode(x=alt.X("low:Q", title=title, axis=percent), x2="high:Q"),
        base.mark_circle(size=90, opacity=1).encode(x=alt.X("fraction:Q", title=title, axis=percent), tooltip=tooltip),
    ]
    subject = f"by {words(rows[0]['group_column'])}"
    return alt.LayerChart(layer=layers, title=heading(rows, subject), width=480, height=20 + 26 * len(rows))


def heading(rows: list[Row], subject: str) -> str:
    return f"{sentence_case(rows[0]['fuel'])}: {subject}"


def _month_tooltip(prefix: str) -> list[alt.Tooltip]:
    return [
        alt.Tooltip("utcyearmonth(month):T", title="Month", format="%b %Y"),
        alt.Tooltip("sites:Q", title="Sites this month", format=","),
        alt.Tooltip(f"{prefix}savings:Q", title="Savings", format=",.1f"),
        alt.Tooltip(f"{prefix}uncertainty:Q", title="±", format=",.1f"),
    ]

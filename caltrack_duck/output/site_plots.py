"""Chooses the charts that a meter has the data for, and shapes that data."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

import altair as alt

from caltrack_duck.display.equations import Equation
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import code_name, unit_name
from caltrack_duck.output import evidence, evidence_charts, explainers, gaps, load_charts, site_charts

_BALANCE_NAMES = {"hdd": "Heating", "cdd": "Cooling"}


@dataclass(frozen=True)
class Plot:
    draw: Callable[..., alt.LayerChart]
    options: tuple[object, ...]  # what `draw` takes after its data

    def chart(self, source: site_charts.Source) -> alt.LayerChart:
        return self.draw(source, *self.options)


def plots(meter: Meter, data: dict[str, list[Row]]) -> dict[str, Plot]:
    unit, found = unit_name(meter.savings["unit"]), {}
    observed = [row for row in data["periods"] if row["observed"] is not None]
    if points := [row for row in observed if row["temperature_f"] is not None]:
        has_day_types = any(equation.day_type for equation in explainers.equations(meter))
        present = {
            "Baseline": any(row["is_baseline"] for row in points),
            "Reporting": not all(row["is_baseline"] for row in points),
            # Day types' lines have a legend of their own.
            "Model": bool(meter.model) and not has_day_types,
        }
        series = tuple(name for name in present if present[name])
        drawn = tuple(name for name in ("curve", "balance_points") if data[name])
        drawn += ("day_types",) if has_day_types else ()
        found["signature"] = Plot(site_charts.signature, (unit, series, drawn, meter.is_billed))
    if observed:
        spans = tuple(sorted({row["kind"] for row in data["spans"]}))
        found["timeline"] = Plot(site_charts.timeline, (unit, bool(meter.model), bool(data["project"]), spans))
    if observed and meter.model:
        windows = tuple(dict.fromkeys("Baseline" if row["is_baseline"] else "Reporting" for row in observed))
        found["cusum"] = Plot(evidence_charts.cusum, (unit, windows))
        found["residuals_by_time"] = Plot(evidence_charts.residuals_by_time, (unit, meter.is_billed))
        found["residuals_by_temperature"] = Plot(evidence_charts.residuals_by_temperature, (unit, meter.is_billed))
    if data["load_shape"]:
        found["load_shape"] = Plot(load_charts.by_hour, (unit,))
    return found


def datasets(meter: Meter) -> dict[str, list[Row]]:
    periods, windows = _periods(meter), meter.windows
    temperatures = [row["temperature_f"] for row in periods if row["temperature_f"] is not None]
    found = explainers.equations(meter) if temperatures else []
    is_dated = periods and windows["project_start"]
    project = (
        [{"time": str(windows["project_start"]), "until": str(windows["project_end"] + timedelta(days=1))}]
        if is_dated
        else []
    )
    return {
        "periods": periods,
        "curve": [corner for equation in found for corner in _corners(equation, temperatures)],
        # Several equations' labels would run together, and their lines show the points well enough.
        "balance_points": _balance_points(found[0]) if len(found) == 1 else [],
        "project": project,
        "spans": _spans(meter),
        "load_shape": [
            {"day_type": row["day_type"], "hour": row["hour"], "savings": _short(row["savings"])}
            for row in meter.tables["load_shape"]
        ],
    }


def _spans(meter: Meter) -> list[Row]:
    """Return the stretches that the timeline marks, within what is drawn."""
    marked = [
        *(
            ("To review", code_name(row["code"]), row["first_date"], row["last_date"])
            for row in meter.tables["to_review"]
        ),
        *(("Suspected event", "", row["date"], row["end_date"]) for row in meter.tables["suspected_events"]),
        *(("Not used", "", gap.first_date, gap.last_date) for gap in gaps.of(meter)),
        *(("Adjusted", "", row["first_date"], row["last_date"]) for row in meter.tables["adjustments"]),
    ]
    return [
        {"kind": kind, "label": label or kind, "time": str(first), "until": str(last + timedelta(days=1))}
        for kind, label, start, end in dict.fromkeys(marked if meter.periods else [])
        for first, last in [(max(start, meter.periods[0]["local_date"]), min(end, gaps.last_date(meter.periods[-1])))]
        if first <= last
    ]


def _corners(equation: Equation, temperatures: list[float]) -> list[Row]:
    if equation.has_covariates:
        return []
    return [
        {"temperature_f": temperature, "expected": equation.at(temperature), "day_type": equation.day_type}
        for temperature in sorted({min(temperatures), max(temperatures), *equation.points_f})
    ]


def _balance_points(equation: Equation) -> list[Row]:
    """The labels point away from each other, so that two never collide."""
    marks = {
        (term.point_f, term.kind if term.kind in _BALANCE_NAMES else ""): term.kind in ("hdd", "left_slope")
        for term in equation.terms
        if term.point_f is not None
    }
    return [
        {
            "temperature_f": point,
            "label": f"{_BALANCE_NAMES.get(kind, 'Change at')} {point:.3g} °F",
            "side": "right" if is_cold_side else "left",
        }
        for (point, kind), is_cold_side in marks.items()
    ]


def _periods(meter: Meter) -> list[Row]:
    """Return use per day. An empty row marks each break in time, so that no line is drawn across it."""
    rows: list[Row] = []
    next_day, sums = None, {period["local_date"]: _short(total) for period, total in evidence.cusum(meter)}
    for period in meter.periods:
        row = {
            "day": str(period["local_date"]),
            "days": period["days"],
            "is_baseline": int(period["is_baseline"]),
            "temperature_f": None if period["temperature_f"] is None else round(period["temperature_f"], 1),
            **{name: _per_day(period[name], period["used_days"]) for name in ("observed", "expected")},
            "cusum": sums.get(period["local_date"]),
        }
        if next_day is not None and next_day < period["local_date"]:
            rows.append(dict.fromkeys(row) | {"day": str(next_day), "days": 1})
        rows.append(row)
        next_day = period["local_date"] + timedelta(days=period["days"])
    return rows


def _per_day(energy: float | None, days: float) -> float | None:
    """A few hours are no guide to their day, so a day with under half of them is not drawn."""
    return None if energy is None or days < 0.5 else _short(energy / days)


def _short(value: float) -> float:
    return float(f"{value:.5g}")

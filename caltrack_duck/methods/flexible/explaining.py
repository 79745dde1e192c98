"""Describes a flexible model by what each group of its terms adds, since it has too many to be written out."""

from caltrack_duck.display.blocks import Block, Formula, Section, Table
from caltrack_duck.display.explainer import Explainer
from caltrack_duck.display.meter import Meter
from caltrack_duck.display.wording import FIGURES, counted, number, percent, unit_name

_MODELS = {
    "flexible": "a ridge regression on the weather, the calendar and a drifting level. It is not a CalTRACK model",
    "flexible_by_hour": "for each hour of the day, a ridge regression on the weather, the calendar and a drifting "
    "level. It is not a CalTRACK model",
}
_GROUPS = {
    "base": "Mean use",
    "week": "Days of the week",
    "special_days": "Special days",
    "temperature": "Temperature",
    "thermal_lag": "Earlier temperatures",
    "sun": "Sun",
    "season": "Time of year",
    "level": "Level carried",
    "floor": "Floor at zero",
}
_SUNS = {
    "irradiance": "The sun is the station's measured irradiance.",
    "position": "The sun is known only by its position.",
    "season": "The sun is known only by the time of year.",
    "none": "The model has no terms for the sun.",
}
_BARS = "▁▂▃▄▅▆▇█"
_DRAWN_MONTHS = 24


class _Flexible(Explainer):
    tables = ("flexible_models", "flexible_contributions")
    meanings = _MODELS
    has_own_interval = True

    def details(self, meter: Meter) -> list[Block]:
        fit, own, unit = meter.model, meter.one("flexible_models"), unit_name(meter.model["unit"])
        scales = [] if fit["cvrmse"] is None else [f"a CV(RMSE) of {percent(fit['cvrmse'])}"]
        if fit["usage_iqr"]:
            scales.append(f"{fit['rmse'] / fit['usage_iqr']:.2f} of the interquartile range of net use")
        return [
            f"Its coefficients are in the table flexible_coefficients. {_SUNS[own['sun_source']]} Months left out of "
            f"the baseline were best predicted with {own['penalty']:g} times the usual penalties.",
            f"It misses a baseline day by {number(fit['rmse'])} {unit} (RMSE){', '.join(['', *scales])}. On quarters "
            f"left out of the fit, {'its daily model' if meter.is_hourly else 'it'} misses by "
            f"{number(own['held_out_rmse'])} {unit}.",
        ]

    def sections(self, meter: Meter) -> list[Section]:
        months = sorted(meter.tables["flexible_contributions"], key=lambda row: row["month_start"])
        if not months:
            return []
        drawn = months[-_DRAWN_MONTHS:]
        by_month = {name: [row[name] for row in drawn] for name in _GROUPS if any(row[name] for row in months)}
        reach = max((abs(value) for name in by_month if name != "base" for value in by_month[name]), default=0)
        rows = [
            [_GROUPS[name], number(sum(row[name] for row in months)), "" if name == "base" else _bars(values, reach)]
            for name, values in by_month.items()
        ]
        unit = unit_name(meter.model["unit"])
        rows.append(["Counterfactual", number(meter.savings["counterfactual"]), ""])
        span = f"{drawn[0]['month_start']:%b %Y} to {drawn[-1]['month_start']:%b %Y}"
        note = (
            "Mean use is the baseline's, without the sun. The sun counts in full, and each other group by how far it "
            f"moves use from that mean. Each bar is a month, on one scale from −{number(reach)} {unit} ({_BARS[0]}) "
            f"to +{number(reach)} ({_BARS[-1]})."
        )
        blocks: list[Block] = [Table(["Terms", unit, span], rows, right=(1,)), note]
        own = meter.one("flexible_models")
        if own.get("level_share") is not None:
            blocks.append(f"The level carried makes {percent(own['level_share'])} of the savings.")
        return [Section("What the terms contribute", blocks)]

    def interval(self, meter: Meter, interval: str) -> list[Block]:
        fit, row = meter.model, meter.savings
        t, passing, lasting = (number(fit[name], FIGURES) for name in ("t_critical", "day_error", "level_error"))
        days, quarters = row["reporting_days"], counted(fit["uncertainty_periods"], "quarter")
        meanings = [
            ["t", t, f"Student's t for a two-sided {interval}, on {quarters}"],
            ["L", lasting, "the error per day that lasts: a quarter's, and an allowance for yearly drift"],
            ["D", passing, "the error per day that averages out"],
            ["Q", str(days), "reporting days"],
        ]
        lines = [
            "uncertainty = t × √(Q × D² + (Q × L)²)",
            f"= {t} × √({days} × {passing}² + ({days} × {lasting})²)",
            f"= {number(row['uncertainty'], FIGURES)} {unit_name(row['unit'])}",
        ]
        model = "this meter's flexible daily model" if meter.is_hourly else "the model"
        return [
            f"The half-width of the {interval}, from how {model} misses each quarter of the baseline when it is "
            "fitted on the others.",
            Table(["Term", "Value", "Meaning"], meanings, right=(1,)),
            Formula(lines),
        ]


def _bars(values: list[float], reach: float) -> str:
    return "".join(_BARS[round((len(_BARS) - 1) * (1 + (value / reach if reach else 0)) / 2)] for value in values)


EXPLAINER = _Flexible()

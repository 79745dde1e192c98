"""The terms' values over the hours of two windows. Meters with the same station, dates and sun share them."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting import term_ridge, terms
from caltrack_duck.fitting.arrays import Bools, Floats, Ints
from caltrack_duck.fitting.hours.clock_grid import DAY_HOURS, ClockGrid
from caltrack_duck.fitting.hours.series import Series
from caltrack_duck.fitting.hours.windows import Analysis
from caltrack_duck.methods.flexible import conditions, forecast
from caltrack_duck.methods.flexible.conditions import Calendar
from caltrack_duck.methods.flexible.form import KNOT_SHARES, Form

_LAG_HOURS = (6, 3 * DAY_HOURS, 21 * DAY_HOURS)
LEAD_HOURS = max(_LAG_HOURS)


@dataclass(frozen=True)
class Window:
    """Arrays are (hour of the day, day), and the design is (hour of the day, term, day)."""

    grid: ClockGrid
    day_number: Ints
    has_temperature: Bools
    design: Floats


@dataclass(frozen=True)
class Design:
    baseline: Window
    reporting: Window
    knots_f: Floats
    weights: Floats  # of the baseline's hours; 0 without a temperature
    gram: Floats  # with those weights
    usual: Floats  # each term's mean in the baseline
    month_number: Ints  # the reporting months
    in_month: Floats  # (hour of the day, reporting day, month): 1 where an hour with a temperature lies
    month_sums: Floats  # (hour of the day, term, month)


def key(analysis: Analysis) -> tuple[object, ...]:
    """Analyses with the same key have the same design."""
    window = analysis.window
    return (str(window["spans"]), *(window[name] for name in ("feed_key", "sun_source", "latitude", "longitude")))


def make(analysis: Analysis, irradiance: Series, form: Form, calendar: Calendar) -> Design:
    spans = analysis.window["spans"]
    day_number, hour_of_week = (np.concatenate(analysis.within(name)) for name in ("day_number", "hour_of_week"))
    hour_of_day, is_baseline = hour_of_week % DAY_HOURS, np.arange(len(day_number)) < spans[0][1] - spans[0][0]
    temperature_f, last_6, last_3, last_21 = np.hstack([_temperatures(analysis.weather, *span) for span in spans])
    has_temperature = ~np.isnan(temperature_f)
    temperature_f = np.where(has_temperature, temperature_f, 0)
    values = {
        "temperature": temperature_f,
        "lag_6_hours": last_6 - temperature_f,
        "lag_3_days": last_3 - temperature_f,
        "lag_21_days": last_21 - last_3,
        "sun": conditions.filled_sun(_sun(analysis, irradiance), day_number, hour_of_day, is_baseline),
    }
    knots_f = terms.quantiles(temperature_f, has_temperature & is_baseline, KNOT_SHARES)

    def window(chosen: Bools) -> Window:
        grid = ClockGrid(hour_of_day[chosen])
        days = grid.arrange(day_number[chosen])
        arranged = {name: grid.arrange(each[chosen]) for name, each in values.items()}
        given = terms.Conditions(days, arranged, calendar.is_kind, knots_f, day_number[0] + form.ramp_offsets)
        return Window(grid, days, grid.arrange(has_temperature[chosen]) & grid.present, terms.design(form.terms, given))

    baseline = window(is_baseline)
    weights = np.where(baseline.has_temperature, form.recency(baseline.day_number - day_number[0]), 0)
    gram, usual = term_ridge.gram(baseline.design, weights), forecast.usual(baseline.design, baseline.has_temperature)
    reporting = window(~is_baseline)
    month = conditions.months(reporting.day_number)
    numbers = np.arange(month.min(), month.max() + 1)
    in_month = 1.0 * ((month[..., None] == numbers) & reporting.has_temperature[..., None])
    return Design(baseline, reporting, knots_f, weights, gram, usual, numbers, in_month, reporting.design @ in_month)


def _temperatures(weather: Series, first_hour: int, end_hour: int) -> Floats:
    """Return each hour's temperature, and then its mean over each lag."""
    degrees = weather.between(first_hour - LEAD_HOURS, end_hour)
    return np.array([degrees, *(terms.trailing_mean(degrees, hours) for hours in _LAG_HOURS)])[:, LEAD_HOURS:]


def _sun(analysis: Analysis, irradiance: Series) -> Floats:
    window = analysis.window
    if window["sun_source"] == "irradiance":
        return np.concatenate([irradiance.between(*span) for span in window["spans"]])
    hours = np.concatenate([np.arange(*span) for span in window["spans"]])
    if window["sun_source"] == "position":
        middles = (hours + 0.5 + window["hour_phase"] / 3600) / DAY_HOURS
        return conditions.sun_by_position(middles, window["latitude"], window["longitude"])
    return np.full(len(hours), window["constant_sun"])

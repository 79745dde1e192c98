"""From hours to counterfactuals: which months get a model, and whether twelve models or one (CalTRACK 3.7.5)."""

from dataclasses import dataclass, fields, replace

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.fitting.hours.sums import MONTHS, Hours
from caltrack_duck.methods.hourly import time_of_week
from caltrack_duck.methods.hourly.segments import WHOLE_YEAR, month_by_month
from caltrack_duck.methods.hourly.time_of_week import Form, Models

# A baseline shorter than a year may hold only a scrap of a month, which must not pass for all of it.
_SHORTEST_MONTH_HOURS = 28 * 24


@dataclass(frozen=True)
class Method:
    form: Form
    model: str  # monthly, single or auto
    neighbour_weight: float
    min_month_coverage: float
    max_month_nmbe: float
    max_biased_months: int
    extrapolation_margin: float


@dataclass(frozen=True)
class Fit:
    models: Models
    # By meter and month
    has_model: Bools
    usable_hours: Floats
    coverage: Floats
    single_nmbe: Floats  # NaN where no single model was fitted
    # By meter
    range_f: Floats  # the lowest and highest temperature of the baseline
    is_single: Bools
    biased_months: Floats  # likewise


def fit(hours: Hours, is_baseline: Bools, method: Method) -> Fit:
    """Pass all hours of both windows, with NaN for what is missing."""
    is_usable = ~np.isnan(hours.usage + hours.temperature_f)
    baseline = hours.where(is_baseline & is_usable)
    usable_hours = baseline.by_month()
    coverage = usable_hours / np.maximum(hours.by_month(is_baseline), _SHORTEST_MONTH_HOURS)
    # CalTRACK 2.2.1.2.
    is_covered = coverage > method.min_month_coverage
    has_model = is_covered & np.roll(is_covered, 1, axis=1) & np.roll(is_covered, -1, axis=1)
    range_f, goes_beyond = _range_f(baseline), np.zeros(hours.meters, dtype=bool)
    if method.model == "auto":
        reporting = hours.where(~is_baseline & _is_predicted(has_model, hours))
        goes_beyond = is_extrapolating(_range_f(reporting), range_f, method)
    models, is_single, single_nmbe, biased_months = _choose(baseline, goes_beyond, method)
    models = replace(models, coefficients=np.where(has_model[..., None], models.coefficients, np.nan))
    return Fit(models, has_model, usable_hours, coverage, single_nmbe, range_f, is_single, biased_months)


def predict(models: Models, hours: Hours, method: Method) -> Floats:
    """Return each hour's counterfactual; NaN where it is masked."""
    counterfactual = time_of_week.predict(models, hours, method.form.endpoints_f)
    counterfactual[np.isnan(hours.usage)] = np.nan
    return counterfactual


def predicted_range_f(has_model: Bools, hours: Hours, starts: Ints) -> Floats:
    """Return the lowest and highest temperature that is predicted at, for each stretch of hours; NaN if none is."""
    temperature_f = np.where(_is_predicted(has_model, hours), hours.temperature_f, np.nan)
    return np.column_stack([extreme.reduceat(temperature_f, starts) for extreme in (np.fmin, np.fmax)])


def is_extrapolating(reported_f: Floats, known_f: Floats, method: Method) -> Bools:
    """CalTRACK 3.7.5.2. Each row of the two is a range of temperatures."""
    margin = method.extrapolation_margin * (known_f[:, 1] - known_f[:, 0])
    return (reported_f[:, 0] < known_f[:, 0] - margin) | (reported_f[:, 1] > known_f[:, 1] + margin)


def _is_predicted(has_model: Bools, hours: Hours) -> Bools:
    """A month without a model is not predicted, so its weather stretches nothing."""
    return ~np.isnan(hours.usage + hours.temperature_f) & has_model.take(hours.month)


def _choose(baseline: Hours, goes_beyond: Bools, method: Method) -> tuple[Models, Bools, Floats, Floats]:
    """Return the models, whether each meter's is single, that model's NMBE by month, and its biased months."""
    is_single = np.full(baseline.meters, method.model == "single")
    monthly = month_by_month(method.neighbour_weight)
    if method.model == "monthly":
        unknown = np.full((baseline.meters, MONTHS), np.nan)
        return time_of_week.fit(baseline, monthly, method.form), is_single, unknown, unknown[:, 0]

    single = time_of_week.fit(baseline, WHOLE_YEAR, method.form)
    errors = baseline.by_month(baseline.usage - time_of_week.predict(single, baseline, method.form.endpoints_f))
    nmbe = ratio(errors, np.abs(baseline.by_month(baseline.usage)), np.nan)
    # CalTRACK 3.7.5.1. A month without usage has no NMBE, and so does not show that one model is enough.
    biased_months = MONTHS - (np.abs(nmbe) <= method.max_month_nmbe).sum(axis=1).astype(float)
    if method.model == "single":
        return single, is_single, nmbe, biased_months

    is_single = (biased_months <= method.max_biased_months) | goes_beyond
    models = time_of_week.fit(baseline, monthly, method.form)
    for part in fields(Models):
        getattr(models, part.name)[is_single] = getattr(single, part.name)[is_single]
    return models, is_single, nmbe, biased_months


def _range_f(hours: Hours) -> Floats:
    """Return each meter's lowest and highest temperature; NaN if it has none."""
    # Months are out of order within a meter, but all are below the next meter's, which is enough for the search.
    edges = np.searchsorted(hours.month, np.arange(hours.meters + 1) * MONTHS)
    spans = np.split(hours.temperature_f, edges[1:-1])
    return np.array([(span.min(), span.max()) if len(span) else (np.nan, np.nan) for span in spans])

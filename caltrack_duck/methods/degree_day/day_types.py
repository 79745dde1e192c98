"""CalTRACK's daily model, fitted to weekdays and weekends apart. This is outside the standard.

Arrays are (meter, day), in date order, with shorter meters padded on the right.
"""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting import fit_statistics
from caltrack_duck.fitting.arrays import ROUNDING, Bools, Floats, Ints, centre, ratio
from caltrack_duck.methods.degree_day.degree_day_fit import Fit, fit_days
from caltrack_duck.methods.degree_day.grid_search import Search

# Four weekends. Fewer days of a type say too little about it.
MIN_DAYS = 8


@dataclass(frozen=True)
class Days:
    temperature_f: Floats
    usage: Floats
    present: Bools
    heating_only: Bools  # (meter,)

    def fit(self, chosen: Bools, search: Search) -> Fit:
        """Fit the chosen days, or all those of a meter that has none of them."""
        present = self.present & (chosen | ~(self.present & chosen).any(axis=1, keepdims=True))
        return fit_days(
            temperature_f=self.temperature_f,
            usage=self.usage,
            present=present,
            heating_only=self.heating_only,
            search=search,
        )

    def residuals(self, fit: Fit) -> Floats:
        heating = fit.beta_heating[:, None] * (fit.heating_balance_f[:, None] - self.temperature_f)
        cooling = fit.beta_cooling[:, None] * (self.temperature_f - fit.cooling_balance_f[:, None])
        # Slopes are above zero, and fmax turns the NaN of an absent term into zero.
        predicted = fit.intercept[:, None] + np.fmax(heating, 0) + np.fmax(cooling, 0)
        return np.where(self.present, self.usage - predicted, 0)


@dataclass(frozen=True)
class Split:
    """One value per meter. The statistics are those of the two models together."""

    is_better: Bools  # than one model of all days
    weekday: Fit
    weekend: Fit
    joins_weekend: list[Bools]  # for each kind of special day
    statistics: dict[str, Floats | Ints]
    single_cvrmse: Floats


def split(days: Days, is_weekend: Bools, special_days: list[Bools], search: Search) -> Split:
    """Each kind of special day, such as holidays, joins the type whose model of ordinary days predicts it better.

    A day of two kinds is evidence on the first alone, and joins the weekend if either does.
    """
    is_special = np.any(special_days, axis=0)
    gain = (
        days.residuals(days.fit(~is_weekend & ~is_special, search)) ** 2
        - days.residuals(days.fit(is_weekend, search)) ** 2
    )
    is_first_kind = np.cumsum(special_days, axis=0) * special_days == 1
    joins_weekend = [(gain * kind).sum(axis=1) > _rounding(days) for kind in is_first_kind]
    for kind, joins in zip(special_days, joins_weekend, strict=True):
        is_weekend = is_weekend | (kind & joins[:, None])

    single, weekday, weekend = (days.fit(chosen, search) for chosen in (days.present, ~is_weekend, is_weekend))
    residuals = np.where(is_weekend, days.residuals(weekend), days.residuals(weekday))
    fewest = np.minimum((days.present & is_weekend).sum(axis=1), (days.present & ~is_weekend).sum(axis=1))
    earns_its_terms = _bic(days, residuals, [weekday, weekend]) < _bic(days, days.residuals(single), [single])
    return Split(
        is_better=earns_its_terms & (fewest >= MIN_DAYS),
        weekday=weekday,
        weekend=weekend,
        joins_weekend=joins_weekend,
        # The second intercept is one more term.
        statistics=_statistics(days, residuals, weekday.terms + weekend.terms + 1, search.confidence),
        single_cvrmse=single.cvrmse,
    )


def _rounding(days: Days) -> Floats:
    """A sum of squares below this differs between machines."""
    return ROUNDING**2 * (days.usage**2).sum(axis=1) + np.finfo(float).tiny


def _bic(days: Days, residuals: Floats, fits: list[Fit]) -> Floats:
    """The Bayesian information criterion. Each slope brings a balance point."""
    n, parameters = days.present.sum(axis=1), sum(1 + 2 * fit.terms for fit in fits)
    return n * np.log(np.maximum((residuals**2).sum(axis=1), _rounding(days))) + parameters * np.log(n)


def _statistics(days: Days, residuals: Floats, terms: Ints, confidence: float) -> dict[str, Floats | Ints]:
    n = days.present.sum(axis=1)
    _, deviations = centre(days.usage, days.present.astype(float))
    unexplained = ratio((residuals**2).sum(axis=1), np.where(days.present, deviations**2, 0).sum(axis=1))
    return {
        "adj_r2": 1 - unexplained * ratio(n - 1.0, n - terms - 1),
        "cvrmse": fit_statistics.cvrmse(days.usage, residuals, days.present, terms),
        "autocorrelation": fit_statistics.autocorrelation(days.usage, residuals, days.present),
        "t_critical": fit_statistics.t_critical(confidence, n - terms),
        "baseline_periods": n,
        "terms": terms,
    }

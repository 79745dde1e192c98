"""CalTRACK's daily and billing baselines (3.1 to 3.4), for many meters at once.

Arrays are (meter, period), in date order, with shorter meters padded on the right.
"""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting import fit_statistics
from caltrack_duck.fitting.arrays import Bools, Floats, Ints, centre, ratio
from caltrack_duck.methods.degree_day import grid_search, moments
from caltrack_duck.methods.degree_day.grid_search import Candidates, Search


@dataclass(frozen=True)
class Covariance:
    """The variances behind CalTRACK 1.0's forecasts. About the mean degree days, the level is independent of slopes."""

    mean_hdd: Floats
    mean_cdd: Floats
    of_a_day: Floats  # s²
    of_mean: Floats
    of_heating: Floats
    of_cooling: Floats
    between_slopes: Floats


@dataclass(frozen=True)
class Fit:
    """One value per meter. An absent term is NaN."""

    model: Ints  # index into grid_search.MODELS
    heating_balance_f: Floats
    cooling_balance_f: Floats
    intercept: Floats
    beta_heating: Floats
    beta_cooling: Floats
    adj_r2: Floats
    cvrmse: Floats
    autocorrelation: Floats
    t_critical: Floats
    baseline_periods: Ints
    terms: Ints
    covariance: Covariance
    candidates: Candidates


def fit_days(*, temperature_f: Floats, usage: Floats, present: Bools, heating_only: Bools, search: Search) -> Fit:
    """Fit by ordinary least squares (3.4.1)."""
    per_day = moments.Usage.of(usage, present.astype(float))
    sums = moments.of_days(temperature_f, present, per_day, search.balance_points_f)
    model, candidates = grid_search.choose(sums, per_day, heating_only, search)
    heating_f, cooling_f = _balance_points(model, candidates)
    # fmax turns the NaN of an absent term into a column of zeros.
    hdd = np.fmax(heating_f[:, None] - temperature_f, 0)
    cdd = np.fmax(temperature_f - cooling_f[:, None], 0)
    return _refit(hdd, cdd, usage, per_day, model, candidates, search)


def fit_bills(*, hdd: Floats, cdd: Floats, usage: Floats, days: Floats, heating_only: Bools, search: Search) -> Fit:
    """Fit by least squares weighted by days (3.4.2). Degree days are (meter, bill, point); padding has no days."""
    per_day = moments.Usage.of(usage, days)
    model, candidates = grid_search.choose(moments.of_bills(hdd, cdd, per_day), per_day, heating_only, search)
    chosen_hdd, chosen_cdd = (
        np.einsum("mpk,mk->mp", grid, (balance_f[:, None] == search.balance_points_f).astype(float))
        for grid, balance_f in zip((hdd, cdd), _balance_points(model, candidates), strict=True)
    )
    return _refit(chosen_hdd, chosen_cdd, usage, per_day, model, candidates, search)


def _balance_points(model: Ints, candidates: Candidates) -> tuple[Floats, Floats]:
    winners = np.arange(len(model)), model
    return candidates.heating_balance_f[winners], candidates.cooling_balance_f[winners]


def _refit(
    hdd: Floats, cdd: Floats, usage: Floats, per_day: moments.Usage, model: Ints, candidates: Candidates, search: Search
) -> Fit:
    """Solve the winner again from its periods, which is more exact than from the grid's sums."""
    days, present = per_day.weights, per_day.weights > 0
    heating_f, cooling_f = _balance_points(model, candidates)
    used = ~np.isnan(np.stack([heating_f, cooling_f], axis=1))
    means, design = centre(np.stack([hdd, cdd], axis=2), days[:, :, None])
    weighted = (design * days[:, :, None]).transpose(0, 2, 1)
    # A one on the diagonal gives an absent term a slope of zero.
    normal = weighted @ design + np.where(used[:, None, :], 0, np.eye(2))
    slopes = np.linalg.solve(normal, weighted @ per_day.deviations[:, :, None])
    errors = per_day.deviations - (design @ slopes)[:, :, 0]

    periods, terms = present.sum(axis=1), used.sum(axis=1)
    squared_errors = (days * errors**2).sum(axis=1)
    unexplained = ratio(squared_errors, per_day.sum_of_squares)
    betas = np.where(used, slopes[:, :, 0], np.nan)
    return Fit(
        model=model,
        heating_balance_f=heating_f,
        cooling_balance_f=cooling_f,
        intercept=per_day.mean - (means @ slopes)[:, 0, 0],
        beta_heating=betas[:, 0],
        beta_cooling=betas[:, 1],
        adj_r2=np.where(terms > 0, 1 - unexplained * ratio(periods - 1.0, periods - terms - 1), 0),
        cvrmse=fit_statistics.cvrmse(usage, errors * days, present, terms),
        autocorrelation=fit_statistics.autocorrelation(usage, errors * days, present),
        t_critical=fit_statistics.t_critical(search.confidence, periods - terms),
        baseline_periods=periods,
        terms=terms,
        covariance=_covariance(ratio(squared_errors, periods - terms - 1, np.nan), days, means, normal, used),
        candidates=candidates,
    )


def _covariance(of_a_day: Floats, days: Floats, means: Floats, normal: Floats, used: Bools) -> Covariance:
    slopes = np.where(used[:, None, :], of_a_day[:, None, None] * np.linalg.inv(normal), 0)
    return Covariance(
        mean_hdd=means[:, 0, 0],
        mean_cdd=means[:, 0, 1],
        of_a_day=of_a_day,
        of_mean=of_a_day / days.sum(axis=1),
        of_heating=slopes[:, 0, 0],
        of_cooling=slopes[:, 1, 1],
        between_slopes=slopes[:, 0, 1],
    )

"""CalTRACK 3.2 and 3.4.3: qualify and score every candidate model, and choose one."""

from dataclasses import dataclass

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints, ratio
from caltrack_duck.methods.degree_day.moments import DegreeDays, Moments, Usage

# In the order that breaks ties.
MODELS = ("intercept_only", "hdd_only", "cdd_only", "cdd_hdd")
VERDICTS = ("selected", "lower_adj_r2", "coefficient_not_positive", "too_few_degree_days", "not_for_this_fuel")
SELECTED, LOWER_ADJ_R2, NOT_POSITIVE, TOO_FEW_DEGREE_DAYS, NOT_FOR_FUEL = range(len(VERDICTS))

TIE = 1e-12
# A column is singular when less than this share of it is its own.
SINGULAR = 1e-12
# A coefficient is above zero when its term is more than this share of the usage, and so not rounding.
NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Search:
    balance_points_f: Floats
    min_degree_day_days: int
    min_degree_days: float
    confidence: float


@dataclass(frozen=True)
class Candidates:
    """The best candidate of each type, as (meter, model) arrays; NaN where there is none.

    If no candidate of a type qualifies, this is the one that fits best regardless.
    """

    heating_balance_f: Floats
    cooling_balance_f: Floats
    adj_r2: Floats
    verdict: Ints


@dataclass(frozen=True)
class _Scores:
    """One model type's candidates in the order that breaks ties, as (meter, candidate) arrays."""

    adj_r2: Floats  # -inf where the candidate cannot be fitted
    is_positive: Bools
    heating_balance_f: Floats  # (candidate,)
    cooling_balance_f: Floats


def choose(moments: Moments, usage: Usage, heating_only: Bools, search: Search) -> tuple[Ints, Candidates]:
    """Return each meter's winning type, as an index into MODELS, and the best candidate of each type."""
    points = search.balance_points_f
    absent = np.full(len(points), np.nan)
    heating_ok = _is_usable(moments.heating, usage, search)
    cooling_ok = _is_usable(moments.cooling, usage, search) & ~heating_only[:, None]
    cooling_score, cooling_positive = _one_term(moments.cooling, cooling_ok, usage)
    flat = np.zeros((len(heating_only), 1))
    types = [
        # 3.4.3.1.4: zero by definition. It always qualifies, so that every meter has a model.
        _Scores(flat, flat == 0, absent[:1], absent[:1]),
        _Scores(*_one_term(moments.heating, heating_ok, usage), points, absent),
        _Scores(cooling_score[:, ::-1], cooling_positive[:, ::-1], absent, points[::-1]),
        _two_terms(moments, heating_ok, cooling_ok, usage, points),
    ]
    # 3.4.3.2 and 3.4.3.3: the highest adjusted R² among those whose coefficients are all positive.
    qualified = [np.where(scores.is_positive, scores.adj_r2, -np.inf) for scores in types]
    type_best = np.stack([scores.max(axis=1) for scores in qualified], axis=1)
    cutoff = type_best.max(axis=1, keepdims=True) - TIE
    winner = (type_best >= cutoff).argmax(axis=1)
    cutoffs = np.where(type_best >= cutoff, cutoff, type_best - TIE)

    picked = [_pick(*args) for args in zip(types, qualified, cutoffs.T, strict=True)]
    heating_f, cooling_f, adj_r2 = (np.stack(column, axis=1) for column in zip(*picked, strict=True))
    verdict = np.select(
        [
            np.arange(len(MODELS)) == winner[:, None],
            np.isfinite(type_best),
            np.isfinite(adj_r2),
            heating_only[:, None] & ["cdd" in model for model in MODELS],
        ],
        [SELECTED, LOWER_ADJ_R2, NOT_POSITIVE, NOT_FOR_FUEL],
        TOO_FEW_DEGREE_DAYS,
    )
    return winner, Candidates(heating_f, cooling_f, adj_r2, verdict)


def _pick(scores: _Scores, qualified: Floats, cutoff: Floats) -> tuple[Floats, Floats, Floats]:
    index = (qualified >= cutoff[:, None]).argmax(axis=1)
    unqualified = scores.adj_r2[np.isinf(cutoff)]
    index[np.isinf(cutoff)] = (unqualified >= unqualified.max(axis=1, keepdims=True) - TIE).argmax(axis=1)
    adj_r2 = scores.adj_r2[np.arange(len(index)), index]
    blank = np.where(np.isfinite(adj_r2), 0, np.nan)
    return scores.heating_balance_f[index] + blank, scores.cooling_balance_f[index] + blank, adj_r2 + blank


def _is_usable(side: DegreeDays, usage: Usage, search: Search) -> Bools:
    """CalTRACK 3.2.2.2, and not constant."""
    total = side.mean * usage.weights.sum(axis=1, keepdims=True)
    return (
        (side.active_days >= search.min_degree_day_days)
        & (total >= search.min_degree_days - 1e-9)
        & (side.sum_of_squares > SINGULAR * total * side.mean)
    )


def _adjusted_r2(explained: Floats, usable: Bools, usage: Usage, terms: int) -> Floats:
    """CalTRACK 3.4.3.3.1, from the explained sum of squares."""
    periods = np.count_nonzero(usage.weights, axis=1)[:, None]
    total = usage.sum_of_squares[:, None]
    penalty = ratio(periods - 1.0, periods - terms - 1)
    score = (1 - penalty) + explained * ratio(penalty, total)
    return np.where(usable & (penalty > 0), score, -np.inf)


def _has_base_load(weather_load: Floats, usage: Usage) -> Bools:
    """CalTRACK 3.4.3.2.3: the intercept is what the mean weather-driven load leaves of the mean."""
    return weather_load < (usage.mean - NEGLIGIBLE * np.abs(usage.mean))[:, None]


def _one_term(side: DegreeDays, usable: Bools, usage: Usage) -> tuple[Floats, Bools]:
    slope = ratio(side.sum_with_usage, side.sum_of_squares)
    is_positive = (slope > 0) & _has_base_load(slope * side.mean, usage)
    return _adjusted_r2(slope * side.sum_with_usage, usable, usage, terms=1), is_positive


def _two_terms(moments: Moments, heating_ok: Bools, cooling_ok: Bools, usage: Usage, points: Floats) -> _Scores:
    # 3.2.2.1: cooling at or above heating. Heating ascends and cooling descends, as ties are broken.
    h, c = np.triu_indices(len(points))
    c = len(points) - 1 - (c - h)
    # Pairs that no meter here can use are most of the grid in a mild climate, and all of it for gas.
    needed = (heating_ok.sum(axis=0)[h] > 0) & (cooling_ok.sum(axis=0)[c] > 0)
    needed[0] = True
    h, c = h[needed], c[needed]

    heating, cooling = moments.heating, moments.cooling
    hh, cc, hc = heating.sum_of_squares[:, h], cooling.sum_of_squares[:, c], moments.cross[:, h, c]
    hy, cy = heating.sum_with_usage[:, h], cooling.sum_with_usage[:, c]
    determinant = hh * cc - hc * hc
    usable = heating_ok[:, h] & cooling_ok[:, c] & (determinant > SINGULAR * hh * cc)
    inverse = 1 / np.where(usable, determinant, np.inf)
    beta_h, beta_c = (cc * hy - hc * cy) * inverse, (hh * cy - hc * hy) * inverse
    weather_load = beta_h * heating.mean[:, h] + beta_c * cooling.mean[:, c]
    return _Scores(
        adj_r2=_adjusted_r2(beta_h * hy + beta_c * cy, usable, usage, terms=2),
        is_positive=(beta_h > 0) & (beta_c > 0) & _has_base_load(weather_load, usage),
        heating_balance_f=points[h],
        cooling_balance_f=points[c],
    )

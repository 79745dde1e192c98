"""Coverage of the corrected interval over many simulated programs, through the kernels that a run uses.

Sites share a drift and have their own. Projects start in three different months, and every cohort uses the same pool.
"""

import numpy as np
import pytest
from scipy import sparse, stats

from caltrack_duck.comparison.cohort import Options, Pool, Sites
from caltrack_duck.comparison.correcting import correct
from caltrack_duck.comparison.margins import GroupErrors, scatter
from caltrack_duck.comparison.reading import Cohort

POOL, PER_COHORT, STARTS, MONTHS = 150, 15, (12, 13, 15), 18


def simulate(random):
    """Return each site's use in each month, of which the first twelve or more are a baseline."""
    count = POOL + PER_COHORT * len(STARTS)
    own = random.normal(0, 0.03, (count, MONTHS)).cumsum(axis=1) + random.normal(0, 0.04, (count, MONTHS))
    return 30 * random.lognormal(2, 0.5, (count, 1)) * np.exp(own + random.normal(0, 0.03, MONTHS).cumsum())


def known_before(use, start):
    """The model is the baseline's mean."""
    baseline = use[:, start - 12 : start][:, ::-1]
    level = baseline.mean(axis=1, keepdims=True)
    shares, is_after = baseline / level, np.arange(12, MONTHS) >= start
    return {
        "usage_per_day": level[:, 0] / 30,
        "cvrmse": shares.std(axis=1),
        "winter_lean": shares @ np.cos(np.arange(12) / 2) / 12,
        "recent_use": shares[:, :3].mean(axis=1),
        "recent_miss": 1 - shares[:, :3].mean(axis=1),
        "shares": shares,
        "misses": 1 - shares,
        "labels": np.zeros((len(use), 0), np.int64),
        "numbers": np.zeros((len(use), 0)),
        "days": np.ones_like(level) * 30 * is_after,
        "expected": level * is_after,
    }


def holds_zero(choice, random):
    use, cells = simulate(random), np.arange(MONTHS - 12)
    errors, savings = GroupErrors(1, cells, POOL), 0
    for number, start in enumerate(STARTS):
        traits = known_before(use, start)
        misses = (traits["expected"] - use[:, 12:]) * (traits["expected"] > 0)
        pool = Pool(**traits, errors=misses, site_numbers=np.arange(len(use))).take(slice(POOL))
        rows = slice(POOL + number * PER_COHORT, POOL + (number + 1) * PER_COHORT)
        participants, everyone = Sites(**traits).take(rows), sparse.csr_array(np.ones((1, PER_COHORT)))
        corrected = correct(pool, participants, Options(choice, 0.9, 10, 5, np.inf), POOL)
        cohort = Cohort(pool, None, participants, None, 1.0 * (participants.expected > 0), misses[rows], everyone)
        errors.add(cohort, corrected)
        savings += (misses[rows] - corrected.corrections).sum()
    return abs(savings) <= errors.margins(np.ones((1, len(cells))), 0.9)[0, 0]


def coverage(choice, programs):
    random = np.random.default_rng(0)
    return np.mean([holds_zero(choice, random) for _ in range(programs)])


@pytest.mark.trial
@pytest.mark.parametrize(("choice", "most"), [("adjusted", 0.95), ("all", 0.92)])
def test_intervals_hold_nine_times_in_ten(choice, most):
    """The larger of two estimates of the participants' own error is taken, so some hold more often."""
    assert 0.88 <= coverage(choice, 1000) <= most


@pytest.mark.trial
@pytest.mark.parametrize("choice", ["matched", "stratified"])
def test_the_evaluators_designs_err_on_the_wide_side(choice):
    """Their errors are measured against wider groups than those that correct a site."""
    assert 0.88 <= coverage(choice, 300) <= 0.97


def test_three_homes_that_use_four_times_as_much_widen_the_interval():
    """They move a total of 200 by nine homes' use, and three equal terms have six degrees of freedom."""
    expected, is_odd = np.full(200, 100.0), np.arange(200) < 3
    assert scatter(0.05 * expected, expected, 0.9) == pytest.approx(0, abs=1e-9)
    assert scatter(-300.0 * is_odd, expected, 0.9) == pytest.approx(stats.t.ppf(0.95, 6) * 300 * 3**0.5, rel=0.02)

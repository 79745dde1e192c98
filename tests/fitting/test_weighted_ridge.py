import numpy as np
import pytest

from caltrack_duck.fitting.weighted_ridge import Ridge

RANDOM = np.random.default_rng(0)
TRAITS = RANDOM.normal(size=(40, 5)) * [1, 10, 0.1, 1, 1] + 3
SIZES = RANDOM.lognormal(size=40)
FRACTIONS = TRAITS[:, :2] @ [[0.1, 0.2], [0.01, 0]] + RANDOM.normal(0, 0.05, (40, 2))


def slow_prediction(kept, new, penalty):
    """Least squares, with a made-up row per trait for the penalty."""
    weights = SIZES / SIZES.mean()
    spread = np.sqrt(np.diag(np.cov(TRAITS.T, aweights=weights, bias=True)))
    root = np.sqrt(weights[kept])[:, None]
    rows = np.vstack([root * np.c_[np.ones(40), TRAITS][kept], np.c_[np.zeros(5), np.diag(spread * penalty**0.5)]])
    targets = np.vstack([root * FRACTIONS[kept], np.zeros((5, 2))])
    return np.c_[np.ones(len(new)), new] @ np.linalg.lstsq(rows, targets, rcond=None)[0]


@pytest.mark.parametrize("penalty", [0.01, 30.0])
def test_predictions_and_left_out_residuals_equal_those_of_refitting(penalty):
    ridge, everyone = Ridge.of(TRAITS, SIZES), np.arange(40)
    new = TRAITS[:3] + 1
    assert ridge.predict(new, FRACTIONS, penalty) == pytest.approx(slow_prediction(everyone, new, penalty))
    refitted = np.vstack([slow_prediction(everyone != site, TRAITS[[site]], penalty) for site in everyone])
    assert ridge.left_out(FRACTIONS, np.array([penalty]))[0] == pytest.approx(FRACTIONS - refitted)


@pytest.mark.parametrize("traits", [TRAITS, np.full((40, 2), 0.1), np.empty((40, 0))])
def test_an_infinite_penalty_gives_total_error_over_total_size(traits):
    predicted = Ridge.of(traits, SIZES).predict(traits[:1], FRACTIONS[:, 0], np.inf)
    assert predicted == pytest.approx([SIZES @ FRACTIONS[:, 0] / SIZES.sum()])


def test_many_fits_at_once_equal_each_alone():
    kept = np.array([np.arange(40) % step != 1 for step in (1, 2, 7)])
    fractions = FRACTIONS[:, 0] + np.random.default_rng(2).normal(size=(3, 40)) * [[0], [0.2], [5]]
    together = Ridge.of(TRAITS, kept * SIZES)
    penalties = together.best_penalty(fractions)
    predicted = together.predict(TRAITS[:3], fractions[..., None], penalties)[..., 0]
    [left_out] = together.left_out(fractions, penalties[None])
    for fit, sites in enumerate(kept):
        alone, own = Ridge.of(TRAITS[sites], SIZES[sites]), fractions[fit, sites]
        assert penalties[fit] == alone.best_penalty(own)
        assert predicted[fit] == pytest.approx(alone.predict(TRAITS[:3], own, penalties[fit]))
        assert left_out[fit, sites] == pytest.approx(alone.left_out(own, penalties[[fit]])[0])


def test_the_penalty_is_light_on_traits_that_matter_and_heavy_on_noise():
    ridge = Ridge.of(TRAITS, SIZES)
    assert ridge.best_penalty(TRAITS[:, 0]) < 0.01
    assert np.median([ridge.best_penalty(noise) for noise in np.random.default_rng(1).normal(size=(20, 40))]) > 100

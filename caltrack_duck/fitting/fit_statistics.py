"""What the uncertainty formula needs to know about a fit (CalTRACK 4.3.2).

Arrays are (meter, period) and hold period totals. `present` marks a leading run of each row.
"""

import numpy as np

from caltrack_duck.fitting.arrays import ROUNDING, Bools, Floats, Ints, centre, ratio


def cvrmse(usage: Floats, residuals: Floats, present: Bools, terms: Ints) -> Floats:
    """Return CV(RMSE) by 4.3.2.2; NaN unless mean usage is above zero."""
    periods = present.sum(axis=1)
    rmse = np.sqrt(ratio(np.where(present, residuals**2, 0).sum(axis=1), periods - terms, np.nan))
    return ratio(rmse, ratio(np.where(present, usage, 0).sum(axis=1), periods), np.nan)


def autocorrelation(usage: Floats, residuals: Floats, present: Bools) -> Floats:
    """Return the Pearson correlation of each residual with the one before; 0 where it is undefined."""
    pairs = present[:, 1:].astype(float)
    _, later = centre(residuals[:, 1:], pairs)
    _, earlier = centre(residuals[:, :-1], pairs)
    later_squares, earlier_squares = (later**2 * pairs).sum(axis=1), (earlier**2 * pairs).sum(axis=1)
    # The residuals of a perfect fit are rounding, whose pattern differs between machines.
    varies = np.minimum(later_squares, earlier_squares) > ROUNDING**2 * np.where(present, usage**2, 0).sum(axis=1)
    spread = np.sqrt(later_squares) * np.sqrt(earlier_squares) * varies
    return np.clip(ratio((later * earlier * pairs).sum(axis=1), spread), -1, 1)


def t_critical(confidence: float, degrees_of_freedom: Ints | Floats) -> Floats:
    """Return the two-sided t statistic of 4.3.2.4.2."""
    # Importing scipy takes longer than most runs' fits.
    from scipy.special import stdtrit

    return np.asarray(stdtrit(degrees_of_freedom, (1 + confidence) / 2), dtype=np.float64)

"""Settings: flexible models."""

import math

from caltrack_duck.settings.checks import number
from caltrack_duck.settings.declaration import Group, Setting

GROUP = Group(
    "Flexible models",
    place=85,
    settings=[
        Setting(
            "level_carried",
            0.85,
            number(0, 1),
            "Most of a change of level in the baseline that a [flexible model](flexible.md#the-level) carries forward. "
            "0 forecasts the baseline's mean level",
        ),
        Setting(
            "yearly_drift",
            0.04,
            number(0, 1),
            "Drift from year to year that a [flexible model's interval](flexible.md#the-interval) allows for beyond "
            "what its baseline shows, as a share of use",
        ),
        Setting(
            "max_rmse_over_iqr",
            1.6,
            number(0, math.inf),
            "A net-metered meter that fails `max_cvrmse` still counts if its flexible model's RMSE is at most this "
            "many interquartile ranges of its daily use",
        ),
        Setting(
            "min_irradiance_coverage",
            0.9,
            number(0.01, 1),
            "Share of the baseline's days that need irradiance for a flexible model to use it",
        ),
    ],
)

"""Settings: the backtest."""

from caltrack_duck.settings.checks import number, whole
from caltrack_duck.settings.declaration import Group, Setting

GROUP = Group(
    "The backtest",
    place=100,
    settings=[
        Setting(
            "backtest_years", 5, whole(1, 30), "How far back placebo dates go. Each year is four more fits per meter"
        ),
        Setting(
            "min_placebo_coverage",
            0.8,
            number(0.01, 1),
            "Share of a horizon's days that a placebo needs to count for it",
        ),
        Setting(
            "min_placebo_periods",
            3,
            whole(1, 30),
            "With fewer independent periods, a warning says that shared drift is not known",
        ),
    ],
)

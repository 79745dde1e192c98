"""Settings: day types."""

from caltrack_duck.settings.checks import DAY_NAMES, FLAG, one_of, several
from caltrack_duck.settings.declaration import Group, Setting
from caltrack_duck.settings.holiday_calendar import HOLIDAY

GROUP = Group(
    "Day types",
    place=80,
    settings=[
        Setting(
            "day_types",
            False,
            FLAG,
            "Fit a daily meter's weekdays and weekends [apart](day-types.md), where that earns its terms. Outside "
            "the standard",
        ),
        Setting(
            "weekend_days", ["saturday", "sunday"], several(one_of(*DAY_NAMES)), "Names of the days of the weekend"
        ),
        Setting(
            "holidays",
            [],
            several(HOLIDAY),
            "Dates, spans such as `2024-08-05..2024-08-16`, regions such as `US` or `GB-ENG`, or `NERC`. They take "
            "the weekend's model at a meter whose baseline supports that. `time_of_use` and grid events count them "
            "as weekend days",
        ),
        Setting("year_end_break", True, FLAG, "Let 24 December to 1 January take the weekend's model, as holidays do"),
    ],
)

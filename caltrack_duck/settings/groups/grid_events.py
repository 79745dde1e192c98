"""Settings: grid events."""

import math

from caltrack_duck.settings.checks import FLAG, number, several, whole
from caltrack_duck.settings.declaration import Group, Setting
from caltrack_duck.settings.event_baselines import EVENT_BASELINE

GROUP = Group(
    "Grid events",
    place=120,
    settings=[
        Setting(
            "event_baseline",
            ["auto"],
            several(EVENT_BASELINE, most=30),
            "One or more of `auto`, `10-of-10`, `high-5-of-10`, `weather-4+scaled`, `regression` and "
            "[the like](grid-events.md#baselines). The first is the one that is summarised and priced",
        ),
        Setting("event_lookback_days", 45, whole(1, 366), "How far from an event its baseline's days may be"),
        Setting(
            "event_weekend_days_apart",
            False,
            FLAG,
            "Compare a Saturday's event only with Saturdays, and a Sunday's or a holiday's only with Sundays",
        ),
        Setting("event_adjustment_hours", 2, whole(1, 12), "Hours before an event that a same-day adjustment reads"),
        Setting("event_adjustment_gap_hours", 1, whole(0, 24), "Hours between those and the event"),
        Setting(
            "event_adjustment_cap",
            0.4,
            number(0, math.inf),
            "Largest share by which a same-day adjustment may move a baseline, up or down. `inf` waives it",
        ),
        Setting("event_rebound_hours", 2, whole(0, 24), "Hours after an event in which its rebound is measured"),
        Setting(
            "event_placebo_days",
            20,
            whole(5, 100),
            "Like days without an event on which each event's baselines are tried",
        ),
    ],
)

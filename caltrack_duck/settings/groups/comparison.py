"""Settings: comparison groups."""

import math

from caltrack_duck.settings.checks import COLUMN_NAME, FLAG, number, one_of, several, whole
from caltrack_duck.settings.declaration import Group, Setting

GROUP = Group(
    "Comparison groups",
    place=5,
    settings=[
        Setting(
            "comparison",
            "none",
            one_of("none", "adjusted", "matched", "stratified", "all"),
            "Correct savings by what happened at the pool, the sites with no project: `adjusted` (recommended), "
            "`matched`, `stratified` or `all`. See [comparison groups](comparison.md)",
        ),
        Setting(
            "match_on",
            [],
            several(COLUMN_NAME),
            "Columns of `sites` or `projects` on which the pool must also be alike",
        ),
        Setting(
            "pool_column",
            None,
            COLUMN_NAME,
            "A column of `sites` or `projects`. Only sites where it is true, yes or 1 may be in the pool",
        ),
        Setting("pool_later_participants", False, FLAG, "Let participants serve in the pool until their work starts"),
        Setting("min_pool_sites", 10, whole(3), "With fewer usable pool sites, a cohort gets no corrected savings"),
        Setting("match_neighbours", 5, whole(1, 100), "Pool sites that `matched` takes for each participant"),
        Setting(
            "match_caliper",
            2.0,
            number(0.01, math.inf),
            "Furthest that a match may be, in standard deviations of the pool's traits. `inf` waives it",
        ),
    ],
)

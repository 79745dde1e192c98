"""Settings: what to review."""

from caltrack_duck.settings.checks import FLAG, number, whole
from caltrack_duck.settings.declaration import Group, Setting

GROUP = Group(
    "What to review",
    place=7,
    settings=[
        Setting(
            "exclude_listed",
            False,
            FLAG,
            "Leave out of the totals every meter with an open row in `to_review`. See [review](review.md)",
        ),
        Setting(
            "min_review_share",
            0.01,
            number(0, 1),
            "A fault is listed if it moves the savings by more than this share of expected use. Most must also "
            "pass the meter's [ordinary error](review.md#what-is-worth-listing)",
        ),
        Setting(
            "max_believable_savings", 0.5, number(0.01, 1000), "Savings above this share of expected use are listed"
        ),
        Setting("min_event_share", 0.08, number(0.05, 1000), "The smallest shift in use that `suspected_events` shows"),
        Setting("min_step_change", 0.2, number(0, 1000), "A lasting shift of this share of use gets a warning"),
        Setting(
            "min_lump_zeros",
            3,
            whole(1, 1_000_000),
            "Zeros in a row from which a large reading after them is taken to hold their energy",
        ),
    ],
)

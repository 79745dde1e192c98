"""Settings: what to compute."""

import math

from caltrack_duck.dbt_package import registry
from caltrack_duck.settings.checks import COLUMN_NAME, FLAG, number, one_of, several, whole
from caltrack_duck.settings.declaration import Group, Setting

GROUP = Group(
    "What to compute",
    place=0,
    settings=[
        Setting(
            "method",
            ["auto"],
            several(one_of("auto", *registry.methods())),
            f"One or more of `auto`, `{'`, `'.join(registry.methods())}`. "
            "`auto` is billing for bills, and daily for the rest",
        ),
        Setting("reporting_days", None, whole(1, 36_500), "Days to report from each project's end", unset="all"),
        Setting("confidence", 0.9, number(0, 1, inclusive=False), "Level of the two-sided intervals"),
        Setting(
            "gas_unit",
            "therm",
            one_of("therm", "kWh"),
            "Unit of results for gas and other heating fuels: `therm` or `kWh`",
        ),
        Setting(
            "max_cvrmse",
            1.0,
            number(0, math.inf),
            "Above this CV(RMSE) a meter is `poor_fit`, and stays out of the portfolio. `inf` waives it (4.3.2.1)",
        ),
        Setting(
            "max_fsu",
            None,
            number(0, 100),
            "The procurer's limit on a portfolio's FSU, such as 0.25; it fills `meets_max_fsu` (4.3.2.3)",
        ),
        Setting("group_by", [], several(COLUMN_NAME), "Columns of `sites` or `projects` to total by, each on its own"),
        Setting(
            "backtest",
            False,
            FLAG,
            "Rerun every method on placebo dates, and fill `empirical_uncertainty`. See [uncertainty](uncertainty.md)",
        ),
    ],
)

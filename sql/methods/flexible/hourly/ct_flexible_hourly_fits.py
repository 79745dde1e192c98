"""One row per flexible analysis of hours per day of its windows, with its sums and, if they are shown, its hours.

The first day of each analysis also carries its model, its shapes and its contributions.
"""

from typing import Any

import numpy as np
import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.hours import windows
from caltrack_duck.methods.flexible import conditions, form, hourly_design, hourly_tables


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = dbt.ref("ct_flexible_settings")
    kinds = dbt.ref("ct_flexible_day_kinds")
    analyses = dbt.ref("ct_flexible_hour_windows")
    zone_hours = dbt.ref("ct_zone_hours")
    hours = dbt.ref("ct_hour_series")
    sun = dbt.ref("ct_flexible_sun_series")
    [(is_weekend,)] = settings.project("is_weekend").fetchall()
    with_sun = analyses.filter("sun_source = 'irradiance'").project("feed_key, spans").to_arrow_table()
    irradiance = windows.stored(sun, with_sun, ["feed_key"])
    return hourly_tables.fit_all(
        windows.read(analyses, zone_hours, hours, hourly_design.LEAD_HOURS),
        irradiance,
        form.read(settings, is_hourly=True),
        conditions.Calendar(kinds),
        np.array(is_weekend),
        threads.count(session),
    )

"""One row per hourly analysis per day of its windows, with its sums and, when the results show it, its hours.

The first day of each analysis also carries the fit, and the first reporting day of each month that month's sums.
ct_hourly_months, ct_hourly_choices and ct_hourly_month_sums unpack it.
"""

from typing import Any

import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.fitting.hours import windows
from caltrack_duck.methods.hourly import pipeline, tables


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = dbt.ref("ct_hourly_settings")
    analyses = dbt.ref("ct_hour_windows")
    zone_hours = dbt.ref("ct_zone_hours")
    series = dbt.ref("ct_hour_series")
    options, thread_count = tables.read_options(settings), threads.count(session)
    own = windows.read(analyses.filter("method = 'hourly'"), zone_hours, series)
    return pipeline.fit_all(own, options, thread_count)

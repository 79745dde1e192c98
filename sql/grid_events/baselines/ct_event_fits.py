"""One row per meter per occasion, with lists that hold each baseline's result.

A participant's row for a real event also has its hours and the days that were used. The other rows are many, and only
their totals and the pool's errors are wanted, so our runner does not store the table.
"""

from typing import Any

import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.grid_events import pipeline
from caltrack_duck.grid_events.inputs import Inputs


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(meta={"is_temporary": True})
    settings = dbt.ref("ct_event_settings")
    meters = dbt.ref("ct_event_meters")
    layouts = dbt.ref("ct_event_layouts")
    days = dbt.ref("ct_program_days")
    event_hours = dbt.ref("ct_event_hours")
    zone_hours = dbt.ref("ct_zone_hours")
    weather = dbt.ref("ct_weather_days")
    adjusted = dbt.ref("ct_event_adjusted_days")
    series = dbt.ref("ct_event_series")
    inputs = Inputs.read(settings, meters, layouts, days, event_hours, zone_hours, weather, adjusted)
    return pipeline.fit_all(inputs, series, threads.count(session))

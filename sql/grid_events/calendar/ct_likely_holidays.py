"""One row per time zone per public holiday of its country, with the entry of the setting `holidays` that lists it."""

from typing import Any

import pyarrow as pa

from caltrack_duck.settings import holiday_calendar

SCHEMA = pa.schema({"zone_key": pa.int64(), "entry": pa.string(), "local_date": pa.date32()})


def model(dbt: Any, session: Any) -> pa.Table:
    settings = dbt.ref("ct_holiday_settings")
    zones = dbt.ref("ct_zones")
    [(years,)] = settings.project("years").fetchall()
    rows = []
    for key, time_zone in zones.project("zone_key, time_zone").fetchall():
        entry = holiday_calendar.likely_entry(time_zone)
        rows += [{"zone_key": key, "entry": entry, "local_date": day} for day in holiday_calendar.dates(entry, years)]
    return pa.Table.from_pylist(rows, SCHEMA)

"""One row per time zone per public holiday of its country, with the entry of the setting `holidays` that lists it."""

from typing import Any

import pyarrow as pa

from caltrack_duck.settings import holiday_calendar

SCHEMA = pa.schema({"zone_key": pa.int64(), "entry": pa.string(), "local_date": pa.date32()})


def model(dbt: Any, session: Any) -> pa.Table:
    settings = dbt.ref("ct_holiday_settings")
    zones = dbt.ref("ct_zones")
    [(years,)] = settings.project("years").fetchall()
    entries = {
        key: holiday_calendar.likely_entry(name) for key, name in zones.project("zone_key, time_zone").fetchall()
    }
    dates = {entry: holiday_calendar.dates(entry, years) for entry in set(entries.values())}
    rows = [
        {"zone_key": key, "entry": entry, "local_date": day} for key, entry in entries.items() for day in dates[entry]
    ]
    return pa.Table.from_pylist(rows, SCHEMA)

"""Reads the small tables that say what is to be measured. The readings are streamed past them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import duckdb
import numpy as np
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Floats, Ints
from caltrack_duck.fitting.grouping import Columns
from caltrack_duck.settings import event_baselines
from caltrack_duck.settings.event_baselines import Baseline

Relation = duckdb.DuckDBPyRelation
Row = dict[str, Any]


@dataclass(frozen=True)
class Inputs:
    baselines: list[Baseline]
    lookback_days: int
    cap: float
    meters: dict[Any, list[Row]]  # by batch
    layouts: dict[Any, list[Row]]  # by zone and program
    days: dict[Any, Columns]  # by zone and program
    event_hours: dict[Any, Columns]  # by zone and program
    zone_hours: dict[Any, Columns]  # by zone
    weather: dict[Any, Columns]  # by feed
    adjusted: dict[Any, Columns]  # by meter

    @classmethod
    def read(cls, *relations: Relation) -> "Inputs":
        settings, meters, layouts, days, event_hours, zone_hours, weather, adjusted = relations
        [(entries, lookback_days, cap)] = settings.project("entries, lookback_days, cap").fetchall()
        clocks = zone_hours.project("zone_key, hour_number, 24 * day_number + hour_of_week % 24 as clock")
        temperatures = weather.project("feed_key, local_date - date '1970-01-01' as day_number, temperature_f")
        return cls(
            [event_baselines.parse(name) for name in event_baselines.expanded(entries)],
            lookback_days,
            cap,
            _rows(meters.order("batch_row"), "batch"),
            _rows(layouts, "zone_key", "program"),
            _columns(days, "zone_key, program", "day_number", "is_holiday", "day_type", "has_event"),
            _columns(event_hours, "zone_key, program", "hour_number"),
            _columns(clocks, "zone_key", "hour_number", "clock"),
            _columns(temperatures, "feed_key", "day_number", "temperature_f"),
            _columns(adjusted, "meter_key", "day_number", "adjustment"),
        )

    def of_days(self, zone_key: int, program: str, column: str, days: Ints) -> NDArray[np.bool_]:
        """Return a column of ct_program_days, which is false beyond its span."""
        listed = self.days[zone_key, program]
        return np.isin(days, listed["day_number"][listed[column]])


def by_day(table: dict[Any, Columns], column: str, keys: list[Any], days: Ints, otherwise: float) -> Floats:
    """Return a row per day of a run, and a column per key given."""
    rows = {key: np.full(len(days), otherwise) for key in set(keys)}
    for key, row in rows.items():
        if known := table.get((key,)):
            is_wanted = (known["day_number"] >= days[0]) & (known["day_number"] <= days[-1])
            row[known["day_number"][is_wanted] - days[0]] = known[column][is_wanted]
    return np.column_stack([rows[key] for key in keys])


def _rows(relation: Relation, *keys: str) -> dict[Any, list[Row]]:
    grouped = defaultdict(list)
    for row in relation.to_arrow_table().to_pylist():
        grouped[tuple(row[key] for key in keys)].append(row)
    return dict(grouped)


def _columns(relation: Relation, keys: str, *names: str) -> dict[Any, Columns]:
    """Return each key's columns, in the order of the first."""
    lists = ", ".join(f"list({name} order by {names[0]}) as {name}" for name in names)
    table = relation.aggregate(f"{keys}, {lists}", keys).to_arrow_table()
    return {
        key: {name: table[name][place].values.to_numpy(zero_copy_only=False) for name in names}
        for place, key in enumerate(zip(*(table[key].to_pylist() for key in keys.split(", ")), strict=True))
    }

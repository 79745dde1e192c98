"""Normalized savings: those of a typical year's weather."""

from caltrack_duck.display.blocks import Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import number, unit_name
from caltrack_duck.output import figures
from caltrack_duck.output.addition import Addition


class _TypicalYear(Addition):
    tables = ("site_forecasts",)

    def story(self, meter: Meter, interval: str) -> list[Section]:
        # Format 1 stored these savings without their interval.
        rows = [
            row for row in meter.tables["site_forecasts"] if row["measure"] == "annualized" and "uncertainty" in row
        ]
        sentences = [_sentence(row, meter, interval) for row in rows]
        return [Section("Normalized savings", [*sentences])] if sentences else []

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        return self.story(meter, interval)


def _sentence(row: Row, meter: Meter, interval: str) -> str:
    own = f"this meter would have {figures.of(row).change} ({figures.interval_name('standard', interval)})."
    if row.get("basis", "standard") != "standard":
        stated = f"{number(row['stated_savings'])} {unit_name(row['unit'])}"
        return f"In a typical year's weather, the corrected savings are {stated}. Before the correction, {own}"
    is_lacking = meter.savings.get("corrected_savings") is not None
    return f"In a typical year's weather, {own}{' That figure cannot be corrected.' if is_lacking else ''}"


ADDITION = _TypicalYear()

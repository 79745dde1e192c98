"""Normalized savings: those of a typical year's weather."""

from caltrack_duck.display.blocks import Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import number, unit_name
from caltrack_duck.output import figures
from caltrack_duck.output.addition import Addition


class _TypicalYear(Addition):
    tables = ("site_forecasts",)

    def story(self, meter: Meter, interval: str) -> list[Section]:
        return [Section("Normalized savings", [_sentence(row, meter, interval)]) for row in _normalized(meter)]

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        """Savings before a correction would be a rival to the stated ones."""
        if not meter.stated or meter.savings.get("corrected_savings") is None:
            return self.story(meter, interval) if meter.stated else []
        corrected = [row for row in _normalized(meter) if row.get("basis", "standard") != "standard"]
        return [Section("Normalized savings", [_corrected(row)]) for row in corrected]


def _normalized(meter: Meter) -> list[Row]:
    """Format 1 stored these savings without their interval."""
    return [row for row in meter.tables["site_forecasts"] if row["measure"] == "annualized" and "uncertainty" in row]


def _corrected(row: Row) -> str:
    stated = f"{number(row['stated_savings'])} {unit_name(row['unit'])}"
    return f"In a typical year's weather, the corrected savings are {stated}."


def _sentence(row: Row, meter: Meter, interval: str) -> str:
    own = f"this meter would have {figures.of(row).change} ({figures.interval_name('standard', interval)})."
    if row.get("basis", "standard") != "standard":
        return f"{_corrected(row)} Before the correction, {own}"
    is_lacking = meter.savings.get("corrected_savings") is not None
    return f"In a typical year's weather, {own}{' That figure cannot be corrected.' if is_lacking else ''}"


ADDITION = _TypicalYear()

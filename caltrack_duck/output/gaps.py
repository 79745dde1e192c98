"""The runs of days in a meter's windows that were not used."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import words

_HALF_A_BILL_DAYS = 35
_REASONS = {"non_routine": "non-routine event", "too_long": "bill too long", "off_cycle": "bill too short"}


@dataclass(frozen=True)
class Gap:
    is_baseline: bool
    first_date: date
    days: int
    why: str

    @property
    def end_date(self) -> date:
        return self.first_date + timedelta(days=self.days)

    @property
    def last_date(self) -> date:
        return self.end_date - timedelta(days=1)


def of(meter: Meter) -> list[Gap]:
    """Periods that are masked for one reason make one gap. So do the days between two bills."""
    gaps: list[Gap] = []
    due = {True: meter.windows.get("baseline_first_date"), False: meter.windows.get("reporting_first_date")}
    for period in meter.periods:
        this = Gap(period["is_baseline"], period["local_date"], period["days"], _why(period["mask"]))
        start = due[this.is_baseline] or this.first_date
        # Whole bills seldom begin on the baseline's first day.
        slack = _HALF_A_BILL_DAYS if this.is_baseline and period is meter.periods[0] else 0
        if (days := (this.first_date - start).days) > slack:
            gaps.append(Gap(this.is_baseline, start, days, "no bill"))
        if this.why and gaps and replace(gaps[-1], first_date=gaps[-1].end_date, days=this.days) == this:
            gaps[-1] = replace(gaps[-1], days=gaps[-1].days + this.days)
        elif this.why:
            gaps.append(this)
        due[this.is_baseline] = this.end_date
    return gaps


def last_date(period: Row) -> date:
    return period["local_date"] + timedelta(days=period["days"] - 1)


def _why(mask: str | None) -> str:
    return _REASONS.get(mask or "", words(mask))

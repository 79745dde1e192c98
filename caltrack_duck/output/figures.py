"""Puts a figure of savings into words. The stated tables have chosen it already."""

from dataclasses import dataclass
from functools import cache

from caltrack_duck import settings
from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import amounts, counted, percent, share, unit_name, words

# A year, less the 37 days that CalTRACK lets a baseline lack.
FULL_YEAR_DAYS = 328
_OWN_MEANINGS = {
    "held-out": "Its interval is measured on parts of the baseline that the model did not see, and does not allow for "
    "drift that sites share.",
    "standard": "Its interval allows for noise but not for drift from year to year, so the true error may be larger.",
}


@dataclass(frozen=True)
class Figure:
    savings: float
    margin: float | None
    expected: float
    unit: str
    basis: str

    @property
    def is_own(self) -> bool:
        """Whether it is the method's `uncertainty`, which knows nothing of what sites share."""
        return self.basis in _OWN_MEANINGS

    @property
    def differs_from_zero(self) -> bool | None:
        """Savings that are only the arithmetic's rounding differ from nothing."""
        return None if self.margin is None else abs(self.savings) > self.margin + 1e-9 * abs(self.expected)

    @property
    def amount(self) -> str:
        return self._written(self.savings)

    @property
    def change(self) -> str:
        """Such as "saved 120 ± 15 kWh, 4.0% of expected use"."""
        fraction = share(abs(self.savings), self.expected)
        if self.savings >= 0:
            return f"saved {self.amount}{'' if fraction is None else f', {percent(fraction)} of expected use'}"
        rise = "" if fraction is None else f", a rise of {percent(fraction)}"
        return f"used {self._written(-self.savings)} more than expected{rise}"

    @property
    def verdict(self) -> str:
        if self.differs_from_zero is None:
            return "It has no interval, so it cannot be told from zero."
        return "That differs from zero." if self.differs_from_zero else "That cannot be told from zero."

    def _written(self, energy: float) -> str:
        figure, margin = amounts(energy, self.margin)
        return f"{figure.replace('-', '−')}{'' if self.margin is None else f' ± {margin}'} {unit_name(self.unit)}"


def of(row: Row) -> Figure:
    """A row of a stated table has its basis. Any other holds one method's own figure."""
    return Figure(row["savings"], row["uncertainty"], row["counterfactual"], row["unit"], row.get("basis", "standard"))


@cache
def meanings() -> dict[str, str]:
    """Return what each basis allows for, the most believed first."""
    registered = package_macros(settings.defaults()).registered_bases()
    return {basis: entry["meaning"] for basis, entry in registered.items()} | _OWN_MEANINGS


def interval_name(basis: str, interval: str) -> str:
    return f"CalTRACK's {interval}" if basis == "standard" else f"the {basis} {interval}"


def left_out(stated: list[Row]) -> list[str]:
    """Say how many sites count, and yet are not in these rows of stated_savings."""
    return [
        f"The {words(row['fuel'])} figure leaves out {counted(row['uncorrected_sites'], 'site')} that could not be "
        "corrected."
        for row in stated
        if row["uncorrected_sites"]
    ]

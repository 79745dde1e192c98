"""A model of use per day as a sum of terms, which can be printed and drawn."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from caltrack_duck.display.wording import FIGURES, number

# How each kind of term is written, and its value at temperature t with its point at p.
_KINDS: dict[str, tuple[str, Callable[[float, float], float]]] = {
    "intercept": ("", lambda t, p: 1),
    "slope": ("T", lambda t, p: t),
    "hdd": ("max({:.5g} − T, 0)", lambda t, p: max(p - t, 0)),
    "cdd": ("max(T − {:.5g}, 0)", lambda t, p: max(t - p, 0)),
    "left_slope": ("min(T − {:.5g}, 0)", lambda t, p: min(t - p, 0)),
    "right_slope": ("max(T − {:.5g}, 0)", lambda t, p: max(t - p, 0)),
}


@dataclass(frozen=True)
class Term:
    kind: str  # one of _KINDS, or a covariate's name
    coefficient: float
    point_f: float | None = None
    is_covariate: bool = False

    @property
    def text(self) -> str:
        return self.kind if self.is_covariate else _KINDS[self.kind][0].format(self.point_f)

    def at(self, temperature_f: float) -> float:
        """Return what the coefficient multiplies."""
        return _KINDS[self.kind][1](temperature_f, self.point_f or 0)


@dataclass(frozen=True)
class Equation:
    """Use per day."""

    terms: list[Term]
    day_type: str = ""
    dates: frozenset[date] = frozenset()  # those of its day type, if it has one

    @property
    def text(self) -> str:
        return self.summed([term.text for term in self.terms])

    @property
    def day_name(self) -> str:
        return {"": "day", "weekend": "weekend day"}.get(self.day_type, self.day_type)

    @property
    def points_f(self) -> list[float]:
        return sorted({term.point_f for term in self.terms if term.point_f is not None})

    @property
    def has_covariates(self) -> bool:
        return any(term.is_covariate for term in self.terms)

    def summed(self, factors: list[str]) -> str:
        """Write the sum of each coefficient times its factor."""
        text = ""
        for term, factor in zip(self.terms, factors, strict=True):
            sign = (" − " if text else "-") if term.coefficient < 0 else " + " if text else ""
            text += sign + number(abs(term.coefficient), FIGURES) + (factor and f" × {factor}")
        return text

    def at(self, temperature_f: float) -> float:
        return sum(term.coefficient * term.at(temperature_f) for term in self.terms)

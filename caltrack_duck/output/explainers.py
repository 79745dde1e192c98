"""Finds the method's own account of a meter's model."""

from functools import cache

from caltrack_duck import methods
from caltrack_duck.display.equations import Equation
from caltrack_duck.display.explainer import Explainer
from caltrack_duck.display.meter import Meter


@cache
def by_method() -> dict[str, Explainer]:
    return {method: module.EXPLAINER for method, module in methods.modules("explaining").items()}


def of(meter: Meter) -> Explainer:
    return by_method().get(meter.savings["method"], Explainer())


def equations(meter: Meter) -> list[Equation]:
    return of(meter).equations(meter) if meter.model else []


def has_own_interval(method: str) -> bool:
    return by_method().get(method, Explainer()).has_own_interval

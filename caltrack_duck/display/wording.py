"""Numbers and names, as a reader wants them."""

import math
from datetime import date
from decimal import Decimal

UNKNOWN = "n/a"
# Enough that a reader's calculator gives the printed answer.
FIGURES = 5
_TERMS = {"guideline14": "Guideline 14", "cvrmse": "CV(RMSE)", "nmbe": "NMBE", "fsu": "FSU", "imt": "IMT", "ev": "EV"}


def number(value: float | None, digits: int = 3) -> str:
    """Round to at least `digits` significant figures, and never inside the whole part."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    return f"{value:z,.{_decimals(value, digits)}f}"


def shared_decimals(savings: float | None, margin: float | None) -> int:
    """Savings and their margin end at one place: the larger one's third figure, or a narrow margin's first."""
    places = _decimals(max(abs(savings or 0), margin or 0), 3)
    return min(max(places, _decimals(margin or 0, 1)), places + 2)


def amounts(savings: float | None, *margins: float | None) -> list[str]:
    places = shared_decimals(savings, margins[0])
    return [UNKNOWN if value is None else f"{value:z,.{places}f}" for value in (savings, *margins)]


def money(amount: Decimal | None) -> str:
    return UNKNOWN if amount is None else f"{amount:z,.2f}"


def percent(fraction: float | None) -> str:
    return UNKNOWN if fraction is None or not math.isfinite(fraction) else f"{fraction:z,.1%}"


def share(part: float | None, whole: float | None) -> float | None:
    """A share of zero or of a net export means nothing."""
    return part / whole if part is not None and whole is not None and whole > 0 else None


def date_span(first: date | None, last: date | None) -> str:
    if first is None:
        return "none"
    return str(first) if first == last else f"{first} to {last}"


def unit_name(unit: str | None) -> str:
    return "therms" if unit == "therm" else unit or ""


def method_name(method: str) -> str:
    return "IMT" if method == "imt" else words(method)


def words(code: str | None) -> str:
    return (code or "").replace("_", " ")


def sentence_case(code: str | None) -> str:
    text = words(code)
    return text[:1].upper() + text[1:]


def code_name(code: str) -> str:
    """Return a finding's code as a heading."""
    return " ".join(_TERMS.get(word.lower(), word) for word in sentence_case(code).split())


def _decimals(value: float, digits: int) -> int:
    # Anything this small is the arithmetic's rounding, not energy.
    if abs(value) < 1e-9:
        return 0
    # Round first: one processor's 99.99999999999996 is another's 100, and both must read alike.
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    return max(digits - 1 - exponent, 0)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

"""Says which temperature a heading stands for, and in which scale."""

import re

from caltrack_duck.readers.cells.labels import SCALE_WORDS, words

HOTTEST = {"temperature_c": 60, "temperature_f": 140}

_TELLING = {"temperature", "temp", "drybulb", "bulb", "oat", "tavg", "tmean", "tempf", "tempc", "tmpf", "tmpc"}
_TELLING |= {"t2m"}
_FILLER = {"dry", "air", "outdoor", "outside", "ambient", "mean", "average", "avg", "hourly", "daily"}
_FILLER |= {"deg", "degree", "degrees", "in", "2m"}
_EXTREMES = dict.fromkeys(["max", "maximum", "high", "tmax", "tempmax", "maxt"], "high")
_EXTREMES |= dict.fromkeys(["min", "minimum", "low", "tmin", "tempmin", "mint"], "low")
_DEGREES = re.compile(r"[°º℃℉]|deg|celsius|fahrenheit|\b[CF][)\]]|: [CF]$", re.IGNORECASE)
_TENTHS = re.compile(r"(\bin |\()(tenths\b|(0[.,]1|1/10) ?(°|deg|grad|[CF]\b))", re.IGNORECASE)


def role(heading: str) -> str | None:
    """Return temperature_f, temperature_c, temperature, high or low."""
    said = set(words(heading))
    if not said <= _TELLING | _FILLER | SCALE_WORDS.keys() | _EXTREMES.keys():
        return None
    if extremes := {_EXTREMES[word] for word in said if word in _EXTREMES}:
        return extremes.pop() if len(extremes) == 1 else None
    return (scale(heading) or "temperature") if said & _TELLING else None


def scale(heading: str) -> str | None:
    scales = {SCALE_WORDS[word] for word in words(heading) if word in SCALE_WORDS}
    return scales.pop() if len(scales) == 1 else None


def stated_scale(heading: str) -> str | None:
    """Return the scale that a heading names for certain. Sensor C does not."""
    return scale(heading) if role(heading) or _DEGREES.search(heading) else None


def names_tenths(text: str) -> bool:
    return _TENTHS.search(text) is not None

"""Says which time a heading stands for, from its words."""

import re

from caltrack_duck.readers.cells.labels import words
from caltrack_duck.readers.cells.zones import ABBREVIATIONS

_REMARKS = {*ABBREVIATIONS, "local", "lst", "standard", "mm", "dd", "yy", "yyyy", "hh", "ss", "iso8601"}
STARTS = {"start", "starting", "from", "begin", "beginning", "von", "van", "début"}
_ENDS = {"end", "ending", "to", "until", "through", "thru", "stop", "bis", "tot", "fin"}
_DATES = {"date", "datum"}
_TIMES = {"time", "datetime", "timestamp", "dttm", "zeit", "tijdstip"}
_READS = {"read", "reading"}
_FILLER = {*_READS, "usage", "consumption", "interval", "billing", "bill", "service", "period", "meter", "measurement"}
_FILLER |= {"observation", "and", "of", "at", "stamp"}
_ZONE = re.compile(r"[(\[][^)\]]*(/|utc|gmt|local|standard)[^)\]]*[)\]]|(utc|gmt) ?[+-][\d:.]+", re.IGNORECASE)


def bare(heading: str) -> list[str]:
    """Return its words, less those about its clock or its spelling."""
    return [word for word in words(_ZONE.sub(" ", heading)) if word not in _REMARKS]


def role(heading: str) -> str | None:
    said = set(bare(heading))
    if not said <= STARTS | _ENDS | _DATES | _TIMES | _FILLER or (said & STARTS and said & _ENDS):
        return None
    # Start Reading is a dial's figure.
    if said & _READS and not said & (_DATES | _TIMES) and words(heading)[-1] in _READS:
        return None
    is_date = bool(said & _DATES) and not said & _TIMES
    if said & STARTS:
        return "date" if is_date else "start_time"
    if said & _ENDS:
        return "end_date" if is_date else "end_time"
    if is_date:
        return "read_date" if said & _READS else None if said & {"bill", "billing"} else "date"
    return "clock" if said & _TIMES else None

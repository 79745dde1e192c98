"""Vega's scripts and pictures, which vl-convert makes in a JavaScript engine of its own.

That engine reserves 64 GB of addresses, and where `ulimit -v` denies them it aborts the whole process.
"""

import sys
import warnings
from typing import Any

import altair as alt
import vl_convert

from caltrack_duck.display.meter import Row
from caltrack_duck.errors import CaltrackError

# As much again is left for the rest of the process.
_ADDRESS_BYTES = 128 << 30
_NO_ROOM = (
    "Drawing charts reserves more addresses than `ulimit -v` allows here. Raise it to 128 GB, or use another machine."
)


def can_draw() -> bool:
    if sys.platform == "win32":
        return True
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return limit == resource.RLIM_INFINITY or limit >= _ADDRESS_BYTES


def warn_if_undrawn() -> None:
    if not can_draw():
        warnings.warn(f"The page has its figures but no charts. {_NO_ROOM}", stacklevel=4)


def spec(chart: alt.Chart | alt.LayerChart) -> Row:
    return {name: value for name, value in chart.to_dict(validate=False).items() if name not in ("$schema", "config")}


def scripts() -> str:
    return vl_convert.javascript_bundle() if can_draw() else ""  # type: ignore[call-arg]  # the stub omits a default


def pictures(specs: list[Row]) -> list[str]:
    return [vl_convert.vegalite_to_svg(each) for each in specs if can_draw()]


def guarded(chart: Any) -> Any:
    """Return a chart for a caller, whose `save` would otherwise reach that engine through Altair."""

    def refuse(*_: object, **__: object) -> None:
        raise CaltrackError(f"The chart was not saved. {_NO_ROOM} Its to_html() and to_json() still work.")

    if not can_draw():
        object.__setattr__(chart, "__class__", type(type(chart).__name__, (type(chart),), {"save": refuse}))
    return chart

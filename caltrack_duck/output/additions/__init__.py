"""The features that add to the report, `explain` and the statement. Each is a module here that has an `ADDITION`."""

from functools import cache
from importlib import import_module

from caltrack_duck.output.addition import Addition

# One module a line, in the order that their parts appear.
_MODULES = """
all_fuels
comparison
review
adjustments
typical_year
grid_events
value
payments
"""


@cache
def listed() -> list[Addition]:
    return [import_module(f"{__name__}.{name}").ADDITION for name in _MODULES.split()]

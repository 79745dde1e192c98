"""CalTRACK energy savings for whole portfolios, in DuckDB."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from caltrack_duck.errors import CaltrackError, LockedError, TooFewMetersError
from caltrack_duck.version import __version__

if TYPE_CHECKING:
    from caltrack_duck.api import Database, connect
    from caltrack_duck.output.summary import RunSummary
    from caltrack_duck.planning.plans import Plan
    from caltrack_duck.readers.building import Building
    from caltrack_duck.readers.summary import LoadSummary
    from caltrack_duck.settlement.summary import Settlement
    from caltrack_duck.shards.engine import Spark

__all__ = [
    "Building",
    "CaltrackError",
    "Database",
    "LoadSummary",
    "LockedError",
    "Plan",
    "RunSummary",
    "Settlement",
    "Spark",
    "TooFewMetersError",
    "__version__",
    "connect",
]

# All are imported when first used, so that the command line and dbt's models load only what they need.
_HOMES = {"Database": "api", "connect": "api", "RunSummary": "output.summary", "Spark": "shards.engine"}
_HOMES |= {"Building": "readers.building", "LoadSummary": "readers.summary", "Plan": "planning.plans"}
_HOMES |= {"Settlement": "settlement.summary"}
_SUBPACKAGES = ("imt", "sampling", "udfs")


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in _SUBPACKAGES:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]

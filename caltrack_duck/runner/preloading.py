"""Gets ready what a run will need later, while DuckDB builds the first models.

The two take about as long as each other, and DuckDB leaves the interpreter free while it works.
"""

import threading
from contextlib import suppress
from functools import cache
from importlib import import_module

from caltrack_duck.dbt_package import schemas
from caltrack_duck.runner.code_digest import code_digest

_LIBRARIES = ("pyarrow", "pandas", "scipy.linalg", "scipy.special")


@cache
def start() -> threading.Event:
    """Begin, once in a process. Wait for the event before any code that uses the libraries."""
    has_libraries = threading.Event()
    threading.Thread(target=_prepare, args=[has_libraries]).start()
    return has_libraries


def _prepare(has_libraries: threading.Event) -> None:
    # Whatever needs one of these will meet its error again, where that can be reported.
    with suppress(Exception):
        try:
            for name in _LIBRARIES:
                import_module(name)
        finally:
            has_libraries.set()
        code_digest()
        schemas.result_entries()

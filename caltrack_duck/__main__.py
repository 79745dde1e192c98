"""Starts the command line as a process of its own."""

import gc
import os

# Python's usual 700 makes it search for garbage again and again as the libraries load.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def start() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # The fits run on a thread for each core already, and threads within those only get in their way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from caltrack_duck.cli import main

    try:
        main()
    finally:
        # Every file is closed by now, so the collections at exit would only cost time.
        gc.freeze()


if __name__ == "__main__":
    start()

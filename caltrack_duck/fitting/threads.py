"""Runs a kernel on as many threads as DuckDB has. numpy lets other threads run while it computes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import duckdb

Given = TypeVar("Given")
Made = TypeVar("Made")


def count(connection: duckdb.DuckDBPyConnection) -> int:
    return connection.sql("select current_setting('threads')").fetchall()[0][0]


def each(kernel: Callable[[Given], Made], batches: Iterable[Given], threads: int) -> Iterator[Made]:
    """Yield the results in order. Unlike an executor's `map`, it holds only a few batches at a time."""
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[Made]] = deque()
        for batch in batches:
            pending.append(pool.submit(kernel, batch))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()

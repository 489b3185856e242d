"""Shares chunks of work among threads.

Numba's default threading layer aborts when two threads enter it at once, so compiled code releases the
GIL and runs on this pool instead.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache


def worker_count() -> int:
    if chosen := os.environ.get("NUMBA_NUM_THREADS"):
        return max(1, int(chosen))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(1, worker_count() - 1), thread_name_prefix="ergowidgets")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def run_chunks(work: Callable[[int, int], object], size: int, chunk: int) -> None:
    """Calls `work(start, stop)` over `range(size)`. The caller's thread takes part, and can be interrupted."""
    starts = iter(range(0, size, chunk))

    def drain() -> None:
        for start in starts:
            stop = min(start + chunk, size)
            work(start, stop)

    helpers = [_pool().submit(drain) for _ in range(min(worker_count(), -(-size // chunk)) - 1)]
    try:
        drain()
    finally:
        for _ in starts:  # After an interrupt this leaves the helpers nothing more to start.
            pass
        for helper in helpers:
            if not helper.cancel():
                helper.result()

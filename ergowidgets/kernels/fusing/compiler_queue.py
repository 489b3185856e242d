"""Compiles in the background, one job at a time, so that no call waits."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress

_jobs: deque[Callable[[], object]] = deque()
_workers: list[threading.Thread] = []
"""The one that is at work, if any is."""
_queue_lock = threading.Lock()
compiler_lock = threading.RLock()
"""Held while LLVM is at work. A fork waits for it, or the child would inherit LLVM's own locks held."""


def compile_later(job: Callable[[], object]) -> None:
    """The job runs with `compiler_lock` held."""
    with _queue_lock, suppress(RuntimeError):  # The interpreter is ending, or may start no thread.
        _jobs.append(job)
        if not _workers:
            # Not a daemon: ending the interpreter inside LLVM can crash it.
            worker = threading.Thread(target=_work, name="ergowidgets compiler", daemon=False)
            worker.start()
            _workers.append(worker)


def wait_for_compiler() -> None:
    """Until the jobs that have been given are done."""
    for worker in list(_workers):
        worker.join()


def _work() -> None:
    while True:
        with _queue_lock:
            if not _jobs or not threading.main_thread().is_alive():
                _workers.clear()
                return
            job = _jobs.popleft()
        with compiler_lock:
            job()


def _before_fork() -> None:
    compiler_lock.acquire()
    _queue_lock.acquire()


def _after_fork() -> None:
    _queue_lock.release()
    compiler_lock.release()


def _after_fork_in_child() -> None:
    _workers.clear()  # The thread is not inherited. The next job starts another, which takes up the rest.
    _after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork_in_child)

"""Work too slow for a slider's handler. It runs on a thread, and only the newest request counts."""

from __future__ import annotations

import threading
import time
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

from ergowidgets.analysis.support.warning import quietly

from .lock import PanelLock

Result = TypeVar("Result")
_Showing: TypeAlias = Callable[[], object]
_PAUSE_SECONDS = 0.12


class Job(NamedTuple):
    """Make one with `job`."""

    compute: Callable[[], _Showing]
    """The slow part, which returns the quick part that shows its result."""


def job(compute: Callable[[], Result], show: Callable[[Result], object]) -> Job:
    """`compute` must touch no widget. `show` gets its result, under the panel's lock, if that is still wanted."""
    return Job(compute=lambda: partial(show, compute()))


class _Superseded(Exception):
    """Ends a job that is no longer wanted."""


_is_wanted: ContextVar[Callable[[], bool]] = ContextVar("is_wanted", default=lambda: True)


def stop_if_superseded() -> None:
    """For a long job to call now and then. Outside a job it does nothing."""
    if not _is_wanted.get()():
        raise _Superseded


class _WorkerThread(threading.Thread):
    """A class of its own, so that a thread can tell whether it is one."""


class Worker:
    """Runs one kind of job for one panel. A job counts as quick if it took under `quick_seconds`.

    `on_busy` hears when a job is asked for, and when none is left.
    """

    def __init__(
        self,
        lock: PanelLock,
        *,
        on_error: Callable[[Exception], object],
        on_busy: Callable[[bool], object],
        quick_seconds: float,
    ) -> None:
        self._on_busy = on_busy
        self._lock = lock
        self._on_error = on_error
        self._quick_seconds = quick_seconds
        self._wanted: Job | None = None
        self._thread: _WorkerThread | None = None
        self._asked_at = 0.0
        self._last_seconds = 0.0

    def now(self, wanted: Job) -> None:
        """On the caller's thread."""
        self._want(wanted)
        self._run(wanted)

    def soon(self, wanted: Job) -> None:
        """At once if the last job was quick, and otherwise after a pause."""
        if self._last_seconds < self._quick_seconds and self._thread is None:
            self.now(wanted)
        else:
            self.after_pause(wanted)

    def after_pause(self, wanted: Job) -> None:
        """In the background, once no newer request has come for a moment."""
        with self._lock:
            self._want(wanted)
            self._asked_at = time.monotonic()
            if self._thread is None:
                self._thread = _WorkerThread(target=self._serve, name="ergowidgets-panel", daemon=True)
                self._thread.start()

    def is_caller(self) -> bool:
        """Whether this is being asked from the worker's own thread."""
        return threading.current_thread() is self._thread

    def cancel(self) -> bool:
        """Returns whether there was a job."""
        had_a_job = self._wanted is not None
        self._want(None)
        return had_a_job

    def wait(self) -> None:
        """Returns when the newest job has been shown. The caller must hold no panel's lock."""
        if isinstance(threading.current_thread(), _WorkerThread):
            # An observer is asking. Waiting for itself, or for a worker that waits for it, would never end.
            if wanted := self._wanted:
                self._run(wanted)
        elif thread := self._thread:
            thread.join()

    def _want(self, wanted: Job | None) -> None:
        self._wanted = wanted
        self._on_busy(wanted is not None)

    def _serve(self) -> None:
        while True:
            with self._lock:
                wanted = self._wanted
                pause_left = self._asked_at + _PAUSE_SECONDS - time.monotonic()
                if wanted is None:
                    self._thread = None
                    return
            if pause_left > 0:
                time.sleep(pause_left)
                continue
            try:
                self._run(wanted)
            except Exception:  # From a user's observer. A thread has no caller to raise it to.
                traceback.print_exc()

    def _run(self, wanted: Job) -> None:
        show = self._compute(wanted)
        with self._lock, quietly():
            if self._wanted is not wanted:
                return
            self._want(None)
            try:
                show()
            except Exception as error:
                self._on_error(error)

    def _compute(self, wanted: Job) -> _Showing:
        token = _is_wanted.set(lambda: self._wanted is wanted)
        began = time.perf_counter()
        try:
            with quietly():  # A panel gives its notice in place.
                show = wanted.compute()
        except Exception as error:
            return partial(self._on_error, error)
        finally:
            _is_wanted.reset(token)
        self._last_seconds = time.perf_counter() - began
        return show

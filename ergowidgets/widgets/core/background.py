"""Work too slow for a slider's handler. It runs on a thread, and only the newest request counts."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import Any

from ergowidgets.analysis.support.warning import quietly

_PAUSE_SECONDS = 0.12

Job = tuple[Callable[[], Any], Callable[[Any], object]]


class Superseded(Exception):
    """Raised inside a job that has seen that it is no longer wanted."""


class Later:
    def __init__(self, lock: threading.RLock, on_error: Callable[[Exception], object], quick: float) -> None:
        """A job counts as quick if it took under `quick` seconds."""
        self._lock, self._on_error, self._quick = lock, on_error, quick
        self._wanted: Job | None = None
        self._worker: threading.Thread | None = None
        self._asked_at = self._cost = 0.0

    def now(self, compute: Callable[[], Any], show: Callable[[Any], object]) -> None:
        job = self._wanted = (compute, show)
        self._run(job)

    def soon(self, compute: Callable[[], Any], show: Callable[[Any], object]) -> None:
        """At once if the last job was quick."""
        (self.now if self._cost < self._quick and not self._worker else self.after_pause)(compute, show)

    def after_pause(self, compute: Callable[[], Any], show: Callable[[Any], object]) -> None:
        with self._lock:
            self._wanted, self._asked_at = (compute, show), time.monotonic()
            if self._worker is None:
                self._worker = threading.Thread(target=self._serve, name="ergowidgets-panel", daemon=True)
                self._worker.start()

    def is_working(self) -> bool:
        """Whether the caller is this worker."""
        return threading.current_thread() is self._worker

    def cancel(self) -> bool:
        """Returns whether there was a job."""
        job, self._wanted = self._wanted, None
        return job is not None

    def wait(self) -> None:
        if worker := self._worker:
            worker.join()

    def _serve(self) -> None:
        while True:
            with self._lock:
                job, rest = self._wanted, self._asked_at + _PAUSE_SECONDS - time.monotonic()
                if job is None:
                    self._worker = None
                    return
            if rest > 0:
                time.sleep(rest)
            else:
                self._run(job)

    @quietly()
    def _run(self, job: Job) -> None:
        began = time.perf_counter()
        try:
            result = job[0]()
            self._cost = time.perf_counter() - began
            with self._lock:
                if self._wanted is job:
                    job[1](result)
        except Superseded:
            pass
        except Exception as error:  # A thread has no caller to raise it to.
            if self._wanted is job:
                self._on_error(error)
        finally:
            with self._lock:
                if self._wanted is job:
                    self._wanted = None

"""Where a panel's work gets done: its lock, its two workers, and its line for problems."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import ipywidgets as ui

from . import text
from .background import Job, Worker
from .host import Changes
from .lock import PanelLock

# A job that took longer than this waits for a pause in a drag.
_QUICK_ANSWER_SECONDS = 0.08
_QUICK_DETAILS_SECONDS = 0.006


class Desk:
    """It is the `Host` of the panel's controls."""

    def __init__(
        self,
        *,
        lock: PanelLock,
        set_traits: Callable[[Changes], None],
        redraw: Callable[[], None],
        on_error: Callable[[Exception], None],
    ) -> None:
        self._lock = lock
        self._set_traits = set_traits
        self._redraw = redraw
        self._is_by_hand = False
        self.problem = ui.HTML()
        self.answer = Worker(lock, on_error=on_error, quick_seconds=_QUICK_ANSWER_SECONDS)
        self.details = Worker(lock, on_error=on_error, quick_seconds=_QUICK_DETAILS_SECONDS)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        with self._lock:
            was_by_hand = self._is_by_hand
            self._is_by_hand = True
            try:
                self.say("")
                yield
            except ValueError as error:
                self.say(str(error))
            finally:
                self._is_by_hand = was_by_hand

    def change(self, changes: Changes) -> None:
        with self.attempt():
            self._set_traits(changes)

    def redraw(self) -> None:
        self._redraw()

    def say(self, problem: str) -> None:
        """Shows a problem under the controls. Empty text clears it."""
        self.problem.value = text.block("problem", problem)

    def work_out_answer(self, job: Job) -> None:
        """The main answer. It lags behind a drag only if it would stall the slider, and never behind Python."""
        self.details.cancel()
        if self._is_by_hand:
            self.answer.soon(job)
        else:
            self.answer.now(job)

    def work_out_details(self, job: Job) -> None:
        """The figures that follow from the answer. They lag more readily."""
        if self._is_by_hand or self.answer.is_caller():
            self.details.soon(job)
        else:
            self.details.now(job)

    def cancel(self) -> bool:
        """Drops unfinished work, and returns whether there was any."""
        dropped = [self.answer.cancel(), self.details.cancel()]
        return any(dropped)

    def settle(self) -> None:
        """Waits until the figures have caught up."""
        self.answer.wait()
        self.details.wait()

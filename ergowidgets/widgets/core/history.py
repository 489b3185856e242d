"""What a panel was before each of the user's changes, so that they can be undone."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

_MOST_STEPS = 100
_gesture: ContextVar[object] = ContextVar("gesture", default=None)


@contextmanager
def gesture(control: object) -> Iterator[None]:
    """Changes that one control makes in a row, as in a drag, are undone together."""
    token = _gesture.set(control)
    try:
        yield
    finally:
        _gesture.reset(token)


class Moment(NamedTuple):
    """All of the user's work in a panel."""

    traits: dict[str, object]
    kept: list[Hashable]
    """What each `Keeper` holds."""
    private: frozenset[str]
    """The traits that the panel did not share with a Dashboard."""


class History:
    def __init__(self) -> None:
        self.past: deque[Moment] = deque(maxlen=_MOST_STEPS)
        self.future: deque[Moment] = deque(maxlen=_MOST_STEPS)
        self._last_gesture: object = None

    def record(self, *, before: Moment, after: Moment) -> None:
        if before == after:
            return
        continues_a_drag = _gesture.get() is not None and _gesture.get() is self._last_gesture
        if not continues_a_drag:
            self.past.append(before)
        self._last_gesture = _gesture.get()
        self.future.clear()

    def step(self, now: Moment, *, back: bool) -> Moment:
        """The moment before or after this one. With none, it is this one."""
        source, target = (self.past, self.future) if back else (self.future, self.past)
        self._last_gesture = None
        if not source:
            return now
        target.append(now)
        return source.pop()

"""How a warning reaches the user."""

from __future__ import annotations

import inspect
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_quiet = ContextVar("quiet", default=False)
_collection: ContextVar[list[str] | None] = ContextVar("collection", default=None)


class ErgodicityWarning(UserWarning):
    """The long-run limit is over 5% from what a mission of 15 years would meet.

    The message gives the size of the effect, its cause, and a cure.

    Examples
    --------
    >>> import warnings
    >>> import ergowidgets as ew
    >>> with warnings.catch_warnings(action="error", category=ew.ErgodicityWarning):
    ...     ew.view_ratio(ew.Orbit(26554, 0.72, 63.4), ew.Station(65))
    Traceback (most recent call last):
    ergowidgets.ErgodicityWarning: The long-run limit does not describe this orbit...
    """

    # Tracebacks and pickles then use the public name, which never moves.
    __module__ = "ergowidgets"


@contextmanager
def quietly() -> Iterator[None]:
    """For a caller that gives the notice itself. Unlike a warnings filter, it holds for one thread only."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def is_quiet() -> bool:
    """Whether this is within `quietly`."""
    return _quiet.get()


@contextmanager
def collected() -> Iterator[list[str]]:
    """For a caller that shows the messages itself. They go into the list, and are no warnings."""
    messages: list[str] = []
    token = _collection.set(messages)
    try:
        yield messages
    finally:
        _collection.reset(token)


def is_heard(category: type[Warning] = ErgodicityWarning) -> bool:
    """False if any such warning would be dropped, so that the work of finding one can be spared."""
    if _collection.get() is not None:
        return True
    if _quiet.get():
        return False
    if getattr(sys.flags, "context_aware_warnings", False):  # The filters in force are then not the module's.
        return True
    for action, message, filtered, module, line in warnings.filters:
        if not issubclass(category, filtered):
            continue
        if action != "ignore":
            return True
        if not (message or module or line):
            return False
    return True


def warn(message: str) -> None:
    """Gives an `ErgodicityWarning`, unless the message is empty."""
    warn_at_caller(message, ErgodicityWarning)


def warn_at_caller(message: str, category: type[Warning]) -> None:
    """Points at the user's own line, however deep the call. An empty message is no warning."""
    if message and (messages := _collection.get()) is not None:
        messages.append(message)
        return
    if not message or _quiet.get():
        return
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("ergowidgets."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)

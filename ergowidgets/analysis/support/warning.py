"""How a warning reaches the user."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_quiet = ContextVar("quiet", default=False)


class ErgodicityWarning(UserWarning):
    """The long-run limit does not describe the orbit that it was asked about.

    The message names the cause, and a cure. `ergodicity` gives the whole diagnosis.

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
    """Whether a warning would be dropped, so that the work of finding one can be spared."""
    return _quiet.get()


def warn(message: str) -> None:
    """Gives an `ErgodicityWarning`, unless the message is empty."""
    warn_at_caller(message, ErgodicityWarning)


def warn_at_caller(message: str, category: type[Warning]) -> None:
    """Points at the user's own line, however deep the call. An empty message is no warning."""
    if not message or is_quiet():
        return
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("ergowidgets."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)

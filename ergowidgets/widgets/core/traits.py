"""Traits that refuse a bad value as the rest of the package does."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import traitlets


class Refused(traitlets.TraitError, ValueError):
    """A `ValueError` to the user, and to traitlets a reason to undo a batch of changes."""


class Checked(traitlets.TraitType):
    """A trait whose value passes through a function that returns it tidied, or raises `ValueError`."""

    def __init__(self, check: Callable[[Any], Any], default: Any, help: str) -> None:
        super().__init__(default, allow_none=default is None, help=help)
        self._check = check

    def validate(self, owner: Any, value: Any) -> Any:
        try:
            return self._check(value)
        except ValueError as error:
            raise Refused(str(error)) from None

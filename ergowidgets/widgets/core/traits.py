"""Traits that refuse a bad value as the rest of the package does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import traitlets

from .live_list import LiveList, overwrite

Value = TypeVar("Value")
Item = TypeVar("Item")


class Refused(traitlets.TraitError, ValueError):
    """A `ValueError` to the user, and to traitlets a reason to undo a batch of changes."""


class Checked(traitlets.TraitType[Value, object]):
    """A trait whose value passes through `check`, which returns it tidied, or raises `ValueError`."""

    def __init__(self, check: Callable[[object], Value], *, default: Value, help: str) -> None:
        super().__init__(default, allow_none=default is None, help=help)
        self._check = check

    def validate(self, owner: traitlets.HasTraits, value: object) -> Value:
        try:
            return self._check(value)
        except ValueError as error:
            raise Refused(str(error)) from None


class CheckedList(Checked[list[Item]]):
    """The same for a list, which may also be changed in place: that is checked and announced like an assignment."""

    def validate(self, owner: traitlets.HasTraits, value: object) -> list[Item]:
        items = super().validate(owner, value)
        # `panel.stations += more` changes the list in place, and then assigns it.
        if isinstance(value, LiveList) and self._is_held(owner, value):
            return value
        return LiveList(items, partial(self._commit, owner))

    def _is_held(self, owner: traitlets.HasTraits, live: LiveList[Item]) -> bool:
        name = str(self.name)
        return owner.trait_has_value(name) and getattr(owner, name) is live

    def _commit(self, owner: traitlets.HasTraits, live: LiveList[Item], edited: list[Item]) -> None:
        if not self._is_held(owner, live):  # Another list has been assigned since.
            overwrite(live, edited)
            return
        before = list(live)
        after = list(self._validate(owner, edited) or ())
        overwrite(live, after)
        if after != before:
            owner.notify_change(traitlets.Bunch(name=self.name, old=before, new=after, owner=owner, type="change"))

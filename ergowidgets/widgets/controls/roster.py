"""A list of things that can be switched on and off, one of which is being edited."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import ipywidgets as ui

from ergowidgets.widgets.core.inputs import Control, button, switch

Edit = Callable[[Callable[[], dict[str, Any]]], object]
"""Takes a function that gives new values of traits, so that the panel can catch what it raises."""


class _Entry(NamedTuple):
    item: Any
    on: bool = True


class Roster:
    """The panel's trait holds the items that are switched on; the rest are kept here."""

    def __init__(self, trait: str, noun: str, edit: Edit, redraw: Callable[[], object], rows: int = 4) -> None:
        self._trait, self._noun, self._edit, self._redraw = trait, noun, edit, redraw
        self._entries: list[_Entry] = []
        self._index = 0
        self._proposed: tuple[list[_Entry], int] | None = None
        self._list = Control(ui.Select(rows=rows, tooltip=trait.capitalize()), self._choose)
        self._on = switch("On", True, lambda on: self.change(lambda: self.current, on))
        subset = [self._on.widget, button("Only this", self._isolate), button("All on", self._switch_all_on)]
        self.widgets = [self._list.widget, ui.HBox(subset)]

    @property
    def current(self) -> Any:
        return self._entries[self._index].item

    @property
    def items(self) -> list[Any]:
        return [entry.item for entry in self._entries]

    @property
    def chosen(self) -> int:
        """The edited item's index among those that are on, or -1."""
        return sum(entry.on for entry in self._entries[: self._index]) if self._entries[self._index].on else -1

    def show(self, active: list[Any]) -> None:
        if self._proposed and _active(self._proposed[0]) == active:
            self._entries, self._index = self._proposed
        elif _active(self._entries) != active:
            new = set(active)
            resting = [entry for entry in self._entries if not entry.on and entry.item not in new]
            self._entries, self._index = [*map(_Entry, active), *resting], min(self._index, len(active) - 1)
        self._proposed = None
        self._on.show(self._entries[self._index].on)

    def label(self, name: Callable[[Any], str], notes: Sequence[str] = ()) -> None:
        """`notes` follow the names of the items that are on."""
        remaining = iter(notes)
        labels = (name(item) + (next(remaining, "") if on else " (off)") for item, on in self._entries)
        # The browser tells options apart by their labels alone, so each gets its number.
        self._list.show(self._index, options=tuple((f"{k + 1}. {label}", k) for k, label in enumerate(labels)))

    def change(self, make: Callable[[], Any], on: bool | None = None) -> None:
        entries, index = self._entries, self._index
        on = entries[index].on if on is None else on
        self._propose(lambda: [*entries[:index], _Entry(make(), on), *entries[index + 1 :]], index)

    def change_all(self, convert: Callable[[Any], Any]) -> None:
        self._propose(lambda: [_Entry(convert(item), on) for item, on in self._entries], self._index)

    def add(self, *items: Any) -> None:
        self._propose(lambda: [*self._entries, *map(_Entry, items)], len(self._entries))

    def replace(self, items: Sequence[Any], keep: Callable[[Any], bool]) -> None:
        """Earlier items for which `keep` holds stay, switched off."""
        new = set(items)
        kept = [_Entry(item, False) for item in self.items if keep(item) and item not in new]
        self._propose(lambda: [*map(_Entry, items), *kept], 0)

    def remove(self) -> None:
        entries, index = self._entries, self._index
        self._propose(lambda: entries[:index] + entries[index + 1 :], max(index - 1, 0))

    def _propose(self, make: Callable[[], list[_Entry]], index: int) -> None:
        def changes() -> dict[str, Any]:
            entries = make()
            if not _active(entries):
                self._on.show(self._entries[self._index].on)
                raise ValueError(f"One {self._noun} must stay on. Add another, or switch one on, first.")
            self._proposed = (entries, index)
            if _active(entries) == _active(self._entries):
                self._redraw()
            return {self._trait: _active(entries)}

        self._edit(changes)

    def _choose(self, index: int | None) -> None:
        if index is not None:
            self._propose(lambda: self._entries, index)

    def _isolate(self) -> None:
        self._propose(lambda: [_Entry(item, k == self._index) for k, item in enumerate(self.items)], self._index)

    def _switch_all_on(self) -> None:
        self._propose(lambda: list(map(_Entry, self.items)), self._index)


def _active(entries: list[_Entry]) -> list[Any]:
    return [entry.item for entry in entries if entry.on]

"""A list of things that can be switched on and off, one of which is being edited."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

import ipywidgets as ui

from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import Control, button, switch

Item = TypeVar("Item", bound=Hashable)


class _Line(NamedTuple, Generic[Item]):
    item: Item
    is_on: bool = True


class _State(NamedTuple, Generic[Item]):
    lines: list[_Line[Item]]
    edited: int
    """The index of a line."""

    @property
    def items_on(self) -> list[Item]:
        return [line.item for line in self.lines if line.is_on]


class Roster(Generic[Item]):
    """The panel's `trait` holds the items that are switched on, and the rest are kept here.

    A change is only proposed to the panel. It takes effect when the panel accepts it, and calls `show`.
    """

    def __init__(self, host: Host, *, trait: str, noun: str, rows: int = 4) -> None:
        self._host = host
        self._trait = trait
        self._noun = noun
        self._state: _State[Item] = _State(lines=[], edited=0)
        self._proposed: _State[Item] | None = None
        self._list: Control[int | None] = Control(ui.Select(rows=rows, tooltip=trait.capitalize()), self._choose)
        self._on = switch("On", True, lambda is_on: self.change(self.current, is_on=is_on))
        switches = [self._on.widget, button("Only this", self._isolate), button("All on", self._switch_all_on)]
        self.widgets = [self._list.widget, ui.HBox(switches)]
        host.watch(self)

    @property
    def current(self) -> Item:
        """The item that is being edited."""
        return self._current_line.item

    @property
    def items(self) -> list[Item]:
        """On or off."""
        return [line.item for line in self._state.lines]

    @property
    def items_on(self) -> list[Item]:
        return self._state.items_on

    @property
    def chosen(self) -> int | None:
        """The edited item's index among those that are on, or `None` if it is off."""
        if not self._current_line.is_on:
            return None
        return sum(line.is_on for line in self._state.lines[: self._state.edited])

    @property
    def _current_line(self) -> _Line[Item]:
        return self._state.lines[self._state.edited]

    def kept(self) -> tuple[_Line[Item], ...]:
        return tuple(self._state.lines)

    def restore(self, kept: tuple[_Line[Item], ...]) -> None:
        self._proposed = _State(lines=list(kept), edited=min(self._state.edited, len(kept) - 1))

    def show(self, items_on: Sequence[Item]) -> None:
        """Takes the trait's value."""
        items_on = list(items_on)
        if self._proposed is not None and self._proposed.items_on == items_on:
            self._state = self._proposed
        elif self._state.items_on != items_on:  # It was set from elsewhere.
            given = set(items_on)
            still_off = [line for line in self._state.lines if not line.is_on and line.item not in given]
            lines = [_Line(item) for item in items_on] + still_off
            self._state = _State(lines=lines, edited=min(self._state.edited, len(items_on) - 1))
        self._proposed = None
        self._on.show(self._current_line.is_on)

    def label(self, name: Callable[[Item], str], notes: Sequence[str] = ()) -> None:
        """Fills the list. `notes` follow the names of the items that are on."""
        remaining_notes = iter(notes)
        options = []
        for index, line in enumerate(self._state.lines):
            note = next(remaining_notes, "") if line.is_on else " (off)"
            # The browser tells options apart by their labels alone, so each gets its number.
            options.append((f"{index + 1}. {name(line.item)}{note}", index))
        self._list.show(self._state.edited, options=tuple(options))

    def change(self, item: Item, *, is_on: bool | None = None) -> None:
        """Puts an item in place of the one that is being edited."""
        lines = list(self._state.lines)
        lines[self._state.edited] = _Line(item, self._current_line.is_on if is_on is None else is_on)
        self._propose(lines)

    def change_all(self, convert: Callable[[Item], Item]) -> None:
        """Whether they are on or off."""
        self._propose([line._replace(item=convert(line.item)) for line in self._state.lines])

    def add(self, item: Item) -> None:
        """It becomes the one that is being edited."""
        self._propose([*self._state.lines, _Line(item)], edited=len(self._state.lines))

    def replace(self, items: Sequence[Item], *, keep: Callable[[Item], bool]) -> None:
        """Earlier items for which `keep` holds stay, switched off."""
        given = set(items)
        kept = [_Line(item, is_on=False) for item in self.items if keep(item) and item not in given]
        self._propose([_Line(item) for item in items] + kept, edited=0)

    def remove(self) -> None:
        """The one that is being edited."""
        lines = list(self._state.lines)
        del lines[self._state.edited]
        self._propose(lines, edited=max(self._state.edited - 1, 0))

    def _choose(self, index: int | None) -> None:
        if index is not None:
            self._propose(self._state.lines, edited=index)

    def _isolate(self) -> None:
        self._propose([_Line(item, is_on=index == self._state.edited) for index, item in enumerate(self.items)])

    def _switch_all_on(self) -> None:
        self._propose([_Line(item) for item in self.items])

    def _propose(self, lines: list[_Line[Item]], *, edited: int | None = None) -> None:
        with self._host.attempt():
            proposed = _State(lines=lines, edited=self._state.edited if edited is None else edited)
            if not proposed.items_on:
                self._on.show(self._current_line.is_on)
                raise ValueError(f"One {self._noun} must stay on. Add another, or switch one on, first.")
            self._proposed = proposed
            if proposed.items_on == self._state.items_on:
                self._host.redraw()
            else:
                self._host.change({self._trait: proposed.items_on})

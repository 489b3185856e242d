"""Controls that tell their handler only of the user's changes, never of the panel's own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import ipywidgets as ui


def styled(widget: Any, *names: str) -> Any:
    for name in names:
        widget.add_class(f"ew-{name}")
    return widget


def reveal(widget: Any, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


def put_away(box: Any, away: bool) -> None:
    """Hides a box but leaves it a width, since a bqplot figure with no size logs errors."""
    (box.add_class if away else box.remove_class)("ew-away")


def button(label: str, handler: Callable[[], object], tooltip: str = "") -> ui.Button:
    widget = ui.Button(description=label, tooltip=tooltip or label)
    widget.on_click(lambda _: handler())
    return widget


class Control:
    def __init__(self, widget: Any, handler: Callable[[Any], object]) -> None:
        self.widget, self._showing = widget, False
        widget.observe(lambda change: self._showing or handler(change.new), "value")

    @property
    def value(self) -> Any:
        return self.widget.value

    def show(self, value: Any, **traits: Any) -> None:
        self._showing = True
        try:
            for name, setting in traits.items():
                # Setting equal options again would still reset the choice.
                if getattr(self.widget, name) != setting:
                    setattr(self.widget, name, setting)
            self.widget.value = value
        finally:
            self._showing = False


def menu(label: str, options: Iterable[Any], handler: Callable[[Any], object]) -> Control:
    return Control(ui.Dropdown(description=label, options=tuple(options)), handler)


def switch(label: str, value: bool, handler: Callable[[bool], object]) -> Control:
    return Control(ui.Checkbox(value, description=label, indent=False), handler)


def choice(options: Iterable[Any], handler: Callable[[Any], object]) -> Control:
    return Control(ui.ToggleButtons(options=tuple(options)), handler)


def pages(named: Mapping[str, Sequence[Any]], on_turn: Callable[[], object] = lambda: None) -> tuple[Any, Control]:
    """Tabs made of buttons, which unlike `Tab` fit a narrow column. Returns the box and its chooser."""
    boxes = {name: ui.VBox(list(children)) for name, children in named.items()}

    def turn(chosen: str) -> None:
        for name, box in boxes.items():
            put_away(box, name != chosen)

    chooser = choice(boxes, lambda _: None)
    turn(chooser.value)
    chooser.widget.observe(lambda change: turn(change.new), "value")
    chooser.widget.observe(lambda _: on_turn(), "value")
    return styled(ui.VBox([chooser.widget, *boxes.values()]), "pages"), chooser

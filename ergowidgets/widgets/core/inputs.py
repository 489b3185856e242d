"""Buttons, menus and switches that tell their handler only of the user's changes, never of the panel's own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

import ipywidgets as ui
from traitlets import Bunch

from ergowidgets.files.source import Source

AnyWidget = TypeVar("AnyWidget", bound=ui.DOMWidget)
Value = TypeVar("Value")


def styled(widget: AnyWidget, *names: str) -> AnyWidget:
    """The widget, with the class `ew-<name>` of style.css for each name."""
    for name in names:
        widget.add_class(f"ew-{name}")
    return widget


def reveal(widget: ui.DOMWidget, shown: bool) -> None:
    """Shows or hides a widget."""
    widget.layout.display = None if shown else "none"


def mark(widget: ui.DOMWidget, name: str, applies: bool) -> None:
    """Gives a widget the class `ew-<name>` of style.css, or takes it off."""
    if applies:
        widget.add_class(f"ew-{name}")
    else:
        widget.remove_class(f"ew-{name}")


def put_away(box: ui.Box, away: bool) -> None:
    """Hides a box but leaves it a width, since a bqplot figure with no size logs errors."""
    mark(box, "away", away)


def button(label: str, handler: Callable[[], object], tooltip: str = "") -> ui.Button:
    """A button that calls `handler`."""
    widget = ui.Button(description=label, tooltip=tooltip or label)
    widget.on_click(lambda _: handler())
    return widget


class Control(Generic[Value]):
    """A widget with a value. `handler` gets each value that the user gives it, and none that `show` does."""

    def __init__(self, widget: ui.ValueWidget, handler: Callable[[Value], object] | None = None) -> None:
        self.widget = widget
        self._handler = handler
        self._is_showing = False
        widget.observe(self._changed, "value")

    @property
    def value(self) -> Value:
        return self.widget.value

    def show(self, value: Value, **traits: object) -> None:
        """Sets other traits of the widget, such as its options, and then its value."""
        self._is_showing = True
        try:
            for name, setting in traits.items():
                # Setting equal options again would still reset the choice.
                if getattr(self.widget, name) != setting:
                    setattr(self.widget, name, setting)
            self.widget.value = value
        finally:
            self._is_showing = False

    def _changed(self, change: Bunch) -> None:
        if self._handler is not None and not self._is_showing:
            self._handler(change.new)


def menu(label: str, options: Iterable[tuple[str, Value]], handler: Callable[[Value], object]) -> Control[Value]:
    """A drop-down list. Each option is a label and its value."""
    return Control(ui.Dropdown(description=label, options=tuple(options)), handler)


def choice(options: Iterable[tuple[str, Value]], handler: Callable[[Value], object] | None = None) -> Control[Value]:
    """A row of buttons, of which one is down. Each option is a label and its value."""
    return Control(ui.ToggleButtons(options=tuple(options)), handler)


def as_options(labels: Iterable[str]) -> tuple[tuple[str, str], ...]:
    """Options whose values are their labels."""
    return tuple((label, label) for label in labels)


def switch(label: str, value: bool, handler: Callable[[bool], object]) -> Control[bool]:
    """A check box."""
    return Control(ui.Checkbox(value, description=label, indent=False), handler)


def upload_button(label: str, handler: Callable[[Source], object], tooltip: str = "") -> ui.FileUpload:
    """`handler` gets each file that is chosen."""
    widget = ui.FileUpload(description=label, tooltip=tooltip or label)

    def uploaded(change: Bunch) -> None:
        if change.new:
            (file,) = change.new
            handler(Source(name=file["name"], content=bytes(file["content"])))
            widget.value = ()  # So that the same file can be sent again.

    widget.observe(uploaded, "value")
    return widget


class Pages:
    """Tabs made of buttons, which unlike `ipywidgets.Tab` fit a narrow column."""

    def __init__(self, named: Mapping[str, Sequence[ui.Widget]], on_turn: Callable[[], object] | None = None) -> None:
        self._boxes = {title: ui.VBox(list(children)) for title, children in named.items()}
        self._on_turn = on_turn
        self._chooser = choice(as_options(named), self._turn)
        self.widget = styled(ui.VBox([self._chooser.widget, *self._boxes.values()]), "pages")
        self._put_others_away()

    @property
    def title(self) -> str:
        """The title of the page that is open."""
        return self._chooser.value

    def _turn(self, _title: str) -> None:
        self._put_others_away()
        if self._on_turn is not None:
            self._on_turn()

    def _put_others_away(self) -> None:
        for title, box in self._boxes.items():
            put_away(box, title != self.title)

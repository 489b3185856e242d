"""Controls that tell their handler only of the user's changes, never of the panel's own."""

from __future__ import annotations

import math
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


class Slider:
    """A slider with a number box. The box takes any number, and the slider's range grows to show it."""

    def __init__(
        self,
        label: str,
        low: float,
        high: float,
        handler: Callable[[float], object],
        *,
        step: float | None = None,
    ) -> None:
        """With no `step` the scale is logarithmic."""
        self._handler, self._log, self._range = handler, step is None, (low, high)
        if step is None:
            track = ui.FloatLogSlider(low, min=math.log10(low), max=math.log10(high), step=0.002)
        else:
            track = ui.FloatSlider(low, min=low, max=high, step=step)
        track.description, track.readout = label, False
        self._on_track, self._unanswered = math.nan, list[float]()
        self._track = Control(track, self._dragged)
        self._box = Control(ui.FloatText(low, description=label), handler)
        self.widget = styled(ui.HBox([track, self._box.widget]), "slider")

    @property
    def value(self) -> float:
        return self._box.value

    def show(self, value: float, limits: tuple[float, float] | None = None, label: str = "") -> None:
        if label:
            self._track.widget.description = self._box.widget.description = label
        self._range = limits or self._range
        self._box.show(float(f"{value:.7g}"))
        track = self._track.widget
        low, high = self._range
        # A drag to an end lands a rounding away from it, which must not move the end.
        slack = 1e-3 * abs(value) if self._log else 0
        low, high = (value if value < low - slack else low), (value if value > high + slack else high)
        bounds = (self._position(low), self._position(high))
        if bounds == (track.min, track.max) and value == self._on_track:
            return
        with track.hold_sync():
            self._track.show(track.value, min=min(track.min, bounds[0]), max=max(track.max, bounds[1]))
            self._track.show(value, min=bounds[0], max=bounds[1])
        self._on_track = value
        self._unanswered = [*self._unanswered[-999:], track.value]

    def _position(self, value: float) -> float:
        return math.log10(value) if self._log else value

    def _is_echo(self, value: float) -> bool:
        """The browser snaps each value that it is sent to the slider's step, and reports that as a move."""
        track = self._track.widget
        if "value" in track._property_lock:
            for index, sent in reversed(list(enumerate(self._unanswered))):
                if value != sent and abs(self._position(value) - self._position(sent)) <= 0.501 * track.step:
                    del self._unanswered[:index]
                    return True
        self._unanswered.clear()
        return False

    def _dragged(self, value: float) -> None:
        if not self._is_echo(value):
            self._on_track = float(f"{value:.4g}") if self._log else round(value, 9)
            self._box.show(self._on_track)
            self._handler(self._on_track)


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

"""A slider with a number box."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import ipywidgets as ui

from ergowidgets.widgets.core.history import gesture
from ergowidgets.widgets.core.inputs import Control, mark, styled

_LOG_STEP = 0.002
_BOX_DIGITS = 7
_SLACK = 0.15
"""In steps. It lets a drag to an end, whose value is rounded, leave that end where it is."""


class Ends(NamedTuple):
    low: float
    high: float


def as_in_box(value: float) -> float:
    """The value, rounded as a number box shows it."""
    return float(f"{value:.{_BOX_DIGITS}g}")


class Slider:
    """The box takes any number, and the track's range grows to show it. With no `step` the scale is logarithmic."""

    def __init__(
        self, label: str, handler: Callable[[float], object], *, low: float, high: float, step: float | None = None
    ) -> None:
        self._handler = handler
        self._is_logarithmic = step is None
        self._usual_range = Ends(low=low, high=high)
        self._value_on_track = math.nan
        self._awaiting_echo: deque[float] = deque(maxlen=1000)

        if step is None:
            track = ui.FloatLogSlider(low, min=math.log10(low), max=math.log10(high), step=_LOG_STEP)
        else:
            track = ui.FloatSlider(low, min=low, max=high, step=step)
        track.description = label
        track.readout = False
        mark(track, "logarithmic", self._is_logarithmic)
        track.set_state = self._receive
        self._track: Control[float] = Control(track, self._dragged)
        self._box: Control[float] = Control(ui.FloatText(low, description=label), handler)
        self.widget = styled(ui.HBox([track, self._box.widget]), "slider")

    @property
    def value(self) -> float:
        return self._box.value

    def relabel(self, label: str) -> None:
        self._track.widget.description = label
        self._box.widget.description = label

    def show(self, value: float, usual_range: Ends | None = None) -> None:
        """The handler is not called. A range that is given stays for later calls."""
        self._usual_range = usual_range or self._usual_range
        self._box.show(as_in_box(value))
        track = self._track.widget
        ends = self._ends_that_hold(value)
        is_rescaled = ends != (track.min, track.max)
        if not is_rescaled and value == self._value_on_track:
            return
        if is_rescaled:
            self._awaiting_echo.append(track.value)
        # Widen, move, narrow: sent together, the browser would clamp the value to the old range, and report that.
        self._track.show(track.value, min=min(track.min, ends.low), max=max(track.max, ends.high))
        self._track.show(value)
        self._track.show(track.value, min=ends.low, max=ends.high)
        self._value_on_track = value
        self._awaiting_echo.append(track.value)

    def _ends_that_hold(self, value: float) -> Ends:
        """As positions on the track. They lie on whole steps, so the browser snaps a value alike in every range."""
        step = self._track.widget.step
        first = math.floor(self._position(self._usual_range.low) / step + 1e-6)
        last = math.ceil(self._position(self._usual_range.high) / step - 1e-6)
        steps = self._position(value) / step
        if steps < first - _SLACK:
            first = math.floor(steps)
        if steps > last + _SLACK:
            last = math.ceil(steps)
        return Ends(low=round(first * step, 9), high=round(last * step, 9))

    def _position(self, value: float) -> float:
        return math.log10(value) if self._is_logarithmic else value

    def _receive(self, state: dict[str, float]) -> None:
        """Takes the browser's messages for the track."""
        if "value" not in state or not self._is_echo(state["value"]):
            track = self._track.widget
            type(track).set_state(track, state)

    def _is_echo(self, value: float) -> bool:
        """The browser snaps each value that it is sent to the track's step, and reports that as a move."""
        half_a_step = 0.501 * self._track.widget.step
        for index in reversed(range(len(self._awaiting_echo))):
            sent = self._awaiting_echo[index]
            if value != sent and abs(self._position(value) - self._position(sent)) <= half_a_step:
                for _ in range(index):  # Echoes come in order, so the older ones never will.
                    self._awaiting_echo.popleft()
                return True
        return False

    def _dragged(self, value: float) -> None:
        self._awaiting_echo.clear()
        self._value_on_track = float(f"{value:.4g}") if self._is_logarithmic else round(value, 9)
        self._box.show(self._value_on_track)
        with gesture(self):
            self._handler(self._value_on_track)

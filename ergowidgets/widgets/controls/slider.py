"""A slider with a number box."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from ergowidgets.widgets.core.inputs import Control, styled


class Slider:
    """The box takes any number, and the slider's range grows to show it."""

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
        track.description, track.readout, track.set_state = label, False, self._receive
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
        # The ends lie on whole steps, so that the browser snaps a value alike in every range. The slack
        # lets a drag to an end, whose value is rounded, leave that end where it is.
        low, high, at = (self._position(x) / track.step for x in (*self._range, value))
        first, last = math.floor(low + 1e-6), math.ceil(high - 1e-6)
        ends = (math.floor(at) if at < first - 0.15 else first, math.ceil(at) if at > last + 0.15 else last)
        bounds = (round(ends[0] * track.step, 9), round(ends[1] * track.step, 9))
        rescaled = bounds != (track.min, track.max)
        if not rescaled and value == self._on_track:
            return
        # Widen, move, narrow: sent together, the browser would clamp the value to the old range, and report that.
        before = track.value
        self._track.show(before, min=min(track.min, bounds[0]), max=max(track.max, bounds[1]))
        self._track.show(value)
        self._track.show(track.value, min=bounds[0], max=bounds[1])
        self._on_track = value
        self._unanswered = [*self._unanswered[-999:], *[before] * rescaled, track.value]

    def _position(self, value: float) -> float:
        return math.log10(value) if self._log else value

    def _receive(self, state: dict[str, Any]) -> None:
        """The browser snaps each value that it is sent to the slider's step, and reports that as a move."""
        track = self._track.widget
        value: Any = state.get("value")
        for index, sent in reversed(list(enumerate(self._unanswered))) if value is not None else ():
            if value != sent and abs(self._position(value) - self._position(sent)) <= 0.501 * track.step:
                del self._unanswered[:index]
                return
        type(track).set_state(track, state)

    def _dragged(self, value: float) -> None:
        self._unanswered.clear()
        self._on_track = float(f"{value:.4g}") if self._log else round(value, 9)
        self._box.show(self._on_track)
        self._handler(self._on_track)

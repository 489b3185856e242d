"""The Torus's own controls: the line's slope, the copies of the region, and the rolling of the square."""

from __future__ import annotations

import math
import time
from dataclasses import replace

import ipywidgets as ui
import numpy as np

from ergowidgets.analysis.support.angles import axis_for_revolutions, revolutions_a_turn
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.walker import Walker
from ergowidgets.widgets.core import presets
from ergowidgets.widgets.core.host import Host, setter
from ergowidgets.widgets.core.inputs import button, reveal, styled, switch

from .slider import Ends, Slider
from .walker_controls import WalkerControls

_ROLL_FRAMES = 50
_SECONDS_A_FRAME = 0.04
_HALF_RANGE = 0.5
"""Of the slider, in revolutions a turn."""


class RepeatControls:
    """They raise or lower the orbit, through the heights at which its ground track repeats."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._orbit = presets.OPENING_ORBIT
        self._ends = Ends(low=0, high=0)
        self._slider = Slider("Revolutions a turn", self._set, low=1, high=2, step=0.01)
        close = button("Repeat", self._close, "Go to the nearest whole number, at which the line closes")
        self.widget = styled(ui.HBox([self._slider.widget, close]), "row")

    def show(self, orbit: Orbit) -> None:
        self._orbit = orbit
        revolutions = revolutions_a_turn(orbit)
        reveal(self.widget, math.isfinite(revolutions))
        if not math.isfinite(revolutions):
            return
        revolutions = round(revolutions, 4)
        if not self._ends.low <= revolutions <= self._ends.high:  # The range must hold still during a drag.
            middle = self._nearest_whole()
            self._ends = Ends(low=middle - _HALF_RANGE, high=middle + _HALF_RANGE)
        self._slider.show(revolutions, self._ends)

    def _nearest_whole(self) -> int:
        return max(round(revolutions_a_turn(self._orbit)), 1)

    def _close(self) -> None:
        if math.isfinite(revolutions_a_turn(self._orbit)):
            self._set(self._nearest_whole())

    def _set(self, revolutions: float) -> None:
        with self._host.attempt():
            orbit = self._orbit
            a = axis_for_revolutions(orbit, revolutions) if revolutions > 0 else 0
            if a * (1 - orbit.e) <= orbit.body.radius:
                raise ValueError(
                    f"No such orbit above the ground makes {revolutions:g} revolutions a turn. Try another."
                )
            self._host.change({"orbit": replace(orbit, a=a, name="", norad_id=None)})


class CopyControls:
    """They set the traits `walker` and `at_random`."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._orbit = presets.OPENING_ORBIT
        self._has_pattern = switch("Walker pattern, on a circle", False, self._switch)
        self._at_random = switch("The same number, placed at random", False, setter(host, "at_random"))
        self._walker = WalkerControls(host, setter(host, "walker"))
        self._editor = ui.VBox(self._walker.layout_widgets)
        self._editor.spare_widgets = self._walker.widgets  # So that those left out are closed too.
        self.widgets = [self._has_pattern.widget, self._at_random.widget, self._editor]

    def show(self, orbit: Orbit, walker: Walker | None, *, at_random: bool, stations: int) -> None:
        self._orbit = orbit
        self._has_pattern.show(walker is not None)
        self._at_random.show(at_random, disabled=walker is None and stations == 1)
        reveal(self._editor, walker is not None)
        if walker is not None:
            self._walker.show(walker)

    def _switch(self, has_pattern: bool) -> None:
        orbit = self._orbit
        altitude = float(orbit.a) - orbit.body.radius
        walker = Walker(i=float(orbit.i), satellites=6, planes=3, phasing=1, altitude=altitude, body=orbit.body)
        self._host.change({"walker": walker if has_pattern else None})


class RollControls:
    """They set the trait `roll`."""

    def __init__(self, host: Host) -> None:
        self._set = setter(host, "roll")
        self._roll = 0.0
        self._slider = Slider("From square (0) to doughnut (1)", self._set, low=0, high=1, step=0.01)
        self._button = button("Roll up", self._run)
        self.widget = styled(ui.HBox([self._button, self._slider.widget]), "row")

    def show(self, roll: float) -> None:
        self._roll = roll
        self._slider.show(round(roll, 2))
        self._button.description = "Unroll" if roll == 1 else "Roll up"

    def _run(self) -> None:
        for roll in np.linspace(self._roll, 0 if self._roll == 1 else 1, _ROLL_FRAMES + 1)[1:].tolist():
            self._set(roll)
            time.sleep(_SECONDS_A_FRAME)

"""The controls of the traits that panels share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..model.orbit import Orbit
from .controls import Slider
from .orbit_controls import BodyMenu, OrbitControls, moved_to
from .panel import Panel
from .span_controls import AngleControls, SpanControls
from .station_controls import StationControls


def sensor_slider(panel: Panel) -> Slider:
    return Slider("Sensor half angle (°)", 1, 90, panel._setter("half_fov"), step=0.5)


class ScenarioControls:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._body = BodyMenu(lambda body: panel._edit(lambda: {"orbit": moved_to(panel.orbit, body)}))
        self._orbit = OrbitControls(self._edit_orbit)
        self._sensor = sensor_slider(panel)
        self._span, self._angles = SpanControls(panel._setter("days")), AngleControls(self._edit_orbit)
        self.stations = StationControls(panel._edit, panel._redraw)

    def _edit_orbit(self, make: Callable[[], Orbit]) -> None:
        self._panel._edit(lambda: {"orbit": make()})

    def pages(self) -> dict[str, list[Any]]:
        return {
            "Orbit": [self._body.widget, *self._orbit.widgets, self._sensor.widget],
            "Stations": self.stations.widgets,
            "Span": [*self._span.widgets, *self._angles.widgets],
        }

    def show(self) -> None:
        panel = self._panel
        self._body.show(panel.orbit.body)
        self._orbit.show(panel.orbit)
        self._span.show(panel.days)
        self._angles.show(panel.orbit)
        self._sensor.show(panel.half_fov)
        self.stations.show(panel.stations, panel.orbit.body)

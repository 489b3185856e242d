"""The controls of the traits that panels share."""

from __future__ import annotations

from typing import Any

from .controls import Slider
from .orbit_controls import BodyMenu, OrbitControls, moved_to
from .panel import Panel
from .station_controls import StationControls


def sensor_slider(panel: Panel) -> Slider:
    return Slider("Sensor half angle (°)", 1, 90, panel._setter("half_fov"), step=0.5)


class ScenarioControls:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._body = BodyMenu(lambda body: panel._edit(lambda: {"orbit": moved_to(panel.orbit, body)}))
        self._orbit = OrbitControls(lambda make: panel._edit(lambda: {"orbit": make()}))
        self._sensor = sensor_slider(panel)
        self.stations = StationControls(panel._edit, panel._redraw)

    def pages(self) -> dict[str, list[Any]]:
        return {
            "Orbit": [self._body.widget, *self._orbit.widgets, self._sensor.widget],
            "Stations": self.stations.widgets,
        }

    def show(self) -> None:
        panel = self._panel
        self._body.show(panel.orbit.body)
        self._orbit.show(panel.orbit)
        self._sensor.show(panel.half_fov)
        self.stations.show(panel.stations, panel.orbit.body)

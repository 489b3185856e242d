"""The controls of the traits that panels share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core.panel import Panel

from .file_controls import SATELLITES, FileControls
from .orbit_controls import BodyMenu, OrbitControls, moved_to
from .slider import Slider
from .span_controls import AngleControls, SpanControls, opening_span
from .station_controls import StationControls


def sensor_slider(panel: Panel) -> Slider:
    return Slider("Sensor half angle (°)", 1, 90, panel._setter("half_fov"), step=0.5)


def take_orbit(panel: Panel, orbits: list[Orbit]) -> None:
    if len(orbits) > 1:
        raise ValueError(f"This panel shows one satellite, and {len(orbits):,} are chosen. Select one in the list.")
    panel._update(orbit=orbits[0], days=opening_span(orbits[0], panel.days))


class ScenarioControls:
    def __init__(self, panel: Panel, *, spans: bool = True, clicks: bool = True) -> None:
        self._panel = panel
        self._body = BodyMenu(lambda body: self._edit_orbit(lambda: moved_to(panel.orbit, body)))
        self._orbit, self._sensor = OrbitControls(self._edit_orbit), sensor_slider(panel)
        self._span = (SpanControls(panel._setter("days")), AngleControls(self._edit_orbit)) if spans else None
        self.stations = StationControls(panel._edit, panel._redraw, clicks=clicks)
        self._files = FileControls(
            panel._attempt, {SATELLITES: partial(take_orbit, panel), **self.stations.file_users()}
        )

    def _edit_orbit(self, make: Callable[[], Orbit]) -> None:
        self._panel._edit(lambda: {"orbit": make()})

    def pages(self, *, sensor_with_stations: bool = False) -> dict[str, list[Any]]:
        named = {"Orbit": [self._body.widget, *self._orbit.widgets], "Stations": list(self.stations.widgets)}
        named["Stations" if sensor_with_stations else "Orbit"].append(self._sensor.widget)
        named |= {"Span": self._span[0].widgets + self._span[1].widgets} if self._span else {}
        return named | {"Files": self._files.widgets}

    def show(self) -> None:
        panel = self._panel
        self._body.show(panel.orbit.body)
        self._orbit.show(panel.orbit)
        self._sensor.show(panel.half_fov)
        self.stations.show(panel.stations, panel.orbit.body)
        if self._span:
            self._span[0].show(panel.days)
            self._span[1].show(panel.orbit)
